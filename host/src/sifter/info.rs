//! What is known about a group.

use std::time::Duration;

use num_bigint::BigUint;

use super::front::Sifter;
use crate::algebra::order::element_order;
use crate::error::Error;
use crate::limits::Watch;
use crate::meter;
use crate::method::node::Node;
use crate::recognise::names::Identity;

/// An order of so many bits takes long enough to be written in decimal that the limits apply.
const LONG_ORDER: u64 = 1 << 20;

/// The order of a group, and how it was found. See [`Sifter::info`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Info {
    /// The order in decimal, since it may have thousands of digits. It is `unknown` if a chain file
    /// does not state it and no stabiliser chain is found.
    pub order: String,
    /// A name such as `M11`, `A100`, `SL(20,5)` or `Sp(8,9)`, if one is known.
    pub name: Option<String>,
    /// How elements are sifted, such as `stabiliser chain`.
    pub method: &'static str,
    /// Whether the order is proved, and with it every answer that an element is no member.
    pub proved: bool,
    /// If it is not proved: what is assumed in place of a proof, or why there is none.
    pub caveat: Option<String>,
}

impl Sifter {
    /// Returns a watch for facts that are worth two seconds, within the time limit.
    pub(super) fn brief_watch(&self) -> Watch {
        let mut limits = self.budget.left();
        limits.time = limits.time.min(limits.spent + Duration::from_secs(2));
        limits.start()
    }

    /// Returns the order of each generator, as far as that is found so soon.
    pub(crate) fn generator_orders(&self) -> Vec<Option<BigUint>> {
        let (watch, mut orders) = (self.brief_watch(), Vec::new());
        let order = |x| element_order(&self.group.ambient, x, &watch);
        _ = watch.run(|_| orders.extend(self.group.generators.iter().map(order)));
        orders.resize(self.group.generators.len(), None);
        orders
    }

    /// Returns the order and the name after the proof, and if that fails, what they assume or why.
    pub(super) fn identity(&self) -> (&Identity, Option<String>) {
        (&self.proved_node().identity, self.proof().verdict.caveat())
    }

    /// Returns the node that the proof is about.
    pub(super) fn proved_node(&self) -> &Node {
        self.proof().instead.as_deref().unwrap_or(&self.node)
    }

    /// Returns an order in decimal, unless that takes longer than the limits allow.
    pub(crate) fn decimal(&self, order: &BigUint) -> Result<String, Error> {
        let order = order.clone();
        match order.bits() {
            ..LONG_ORDER => Ok(order.to_string()),
            _ => self.budget.run(|_| meter::aside(move || order.to_string())),
        }
    }

    /// Returns the group's order and name. The first call proves them, within the limits.
    ///
    /// ```
    /// use groupsift::element::Element;
    /// use groupsift::{Options, Sifter};
    ///
    /// let square = [vec![1, 2, 3, 0], vec![0, 3, 2, 1]].map(Element::permutation);
    /// let generators = square.into_iter().collect::<Result<_, _>>()?;
    /// let info = Sifter::new(Options::new().generators(generators))?.info();
    /// assert_eq!((&*info.order, info.proved), ("8", true));
    /// # Ok::<(), groupsift::Error>(())
    /// ```
    pub fn info(&self) -> Info {
        let (identity, mut caveat) = self.identity();
        let digits = (self.decimal(&identity.order))
            .map_err(|limit| caveat = Some(format!("the order has too many digits: {limit}")))
            .ok()
            .filter(|digits| digits != "0");
        Info {
            order: digits.unwrap_or("unknown".into()),
            name: identity.name.clone(),
            method: self.node.method,
            proved: caveat.is_none(),
            caveat,
        }
    }
}
