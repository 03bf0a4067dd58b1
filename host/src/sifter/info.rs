//! What is known about a group.

use std::time::Duration;

use num_bigint::BigUint;

use super::front::Sifter;
use crate::algebra::order::element_order;
use crate::meter;
use crate::method::proof::Proof;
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
    /// Returns the order of each generator, as far as that is found within two seconds and the time
    /// limit.
    pub(crate) fn generator_orders(&self) -> Vec<Option<BigUint>> {
        let mut limits = self.budget.left();
        limits.time = limits.time.min(limits.spent + Duration::from_secs(2));
        let (watch, mut orders) = (limits.start(), Vec::new());
        let order = |x| element_order(&self.group.ambient, x, &watch);
        _ = watch.run(|_| orders.extend(self.group.generators.iter().map(order)));
        orders.resize(self.group.generators.len(), None);
        orders
    }

    /// Returns the order and the name after the proof, and if that fails, what they assume or why.
    pub(super) fn identity(&self) -> (&Identity, Option<String>) {
        let own = &self.node.identity;
        match self.proof() {
            Proof::Instead(proved) if proved.identity.order != own.order => {
                (&proved.identity, None)
            }
            Proof::Instead(_) | Proof::Complete => (own, None),
            Proof::Assuming(assumption) => (own, Some(format!("it is assumed that {assumption}"))),
            Proof::Missing(reason) => (own, Some(reason.clone())),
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
        let order = identity.order.clone();
        let digits = match order.bits() {
            0 => None,
            1..LONG_ORDER => Some(order.to_string()),
            _ => (self.budget.run(|_| meter::aside(move || order.to_string())))
                .map_err(|limit| caveat = Some(format!("the order has too many digits: {limit}")))
                .ok(),
        };
        Info {
            order: digits.unwrap_or("unknown".into()),
            name: identity.name.clone(),
            method: self.node.method,
            proved: caveat.is_none(),
            caveat,
        }
    }
}
