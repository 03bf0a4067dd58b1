//! Schreier trees on the points 0, 1, 2, …, for generators that are given as tables.
//!
//! This is the orbit algorithm without the hash table of [`Orbit`](super::orbit::Orbit), which
//! takes 8 times the instructions on such points.

/// How a point gets nearer to its root.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Link {
    pub(crate) parent: u32,
    /// The number of the table that takes the parent to the point.
    pub(crate) edge: u32,
    /// The number of edges between the point and its root.
    pub(crate) depth: u32,
}

/// The link of a point that lies in no tree.
const UNREACHED: Link = Link {
    parent: 0,
    edge: 0,
    depth: u32::MAX,
};

/// Some orbits, each with a tree that was grown breadth first.
#[derive(Debug)]
pub(crate) struct Forest {
    /// For each point. That of a root means nothing but its depth.
    pub(crate) links: Vec<Link>,
    /// The points that were reached, orbit by orbit, and each after its parent.
    pub(crate) downwards: Vec<u32>,
    /// The number of tables.
    pub(crate) edges: usize,
}

impl Forest {
    /// Returns the orbits of the `roots` among so many `points`.
    pub(crate) fn new(
        points: usize,
        roots: impl IntoIterator<Item = u32>,
        tables: &[&[u32]],
    ) -> Self {
        Self::sparing(points, roots, tables, (0..).zip(tables.iter().copied()))
    }

    /// Returns all the orbits on so many `points`, each with its least point as its root.
    pub(crate) fn of_all(points: usize, tables: &[impl AsRef<[u32]>]) -> Self {
        let tables: Vec<_> = tables.iter().map(AsRef::as_ref).collect();
        Self::new(points, 0..points as u32, &tables)
    }

    /// Like [`new`](Self::new), but only a root tries all the `tables`. The other points try those
    /// of a generating `subset`, which come with their numbers.
    pub(crate) fn sparing<'a>(
        points: usize,
        roots: impl IntoIterator<Item = u32>,
        tables: &[&'a [u32]],
        subset: impl Iterator<Item = (u32, &'a [u32])> + Clone,
    ) -> Self {
        // The last place of each takes what is written for a point that is not new.
        let (mut links, mut downwards) = (vec![UNREACHED; points + 1], vec![0; points + 1]);
        let mut len = 0;
        for root in roots {
            if links[root as usize].depth != UNREACHED.depth {
                continue;
            }
            (links[root as usize].depth, downwards[len]) = (0, root);
            let (mut next, all) = (len + 1, (0..).zip(tables.iter().copied()));
            len = branch(root, all, &mut links, &mut downwards, next);
            // Once every point is there, nothing is left to find.
            while next < len && len < points {
                len = branch(
                    downwards[next],
                    subset.clone(),
                    &mut links,
                    &mut downwards,
                    len,
                );
                next += 1;
            }
        }
        links.truncate(points);
        downwards.truncate(len);
        Self {
            links,
            downwards,
            edges: tables.len(),
        }
    }

    /// Returns the number of points that were reached.
    pub(crate) fn len(&self) -> usize {
        self.downwards.len()
    }

    /// Returns the depth of the last tree.
    pub(crate) fn depth(&self) -> u32 {
        self.links[self.downwards[self.len() - 1] as usize].depth
    }

    /// Returns the points that were reached, ascending.
    pub(crate) fn points(&self) -> impl Iterator<Item = u32> {
        let points = (0..).zip(&self.links);
        points.filter_map(|(point, link)| (link.depth != UNREACHED.depth).then_some(point))
    }

    /// Returns the orbits, each with its root first.
    pub(crate) fn orbits(&self) -> impl Iterator<Item = &[u32]> {
        (self.downwards).chunk_by(|_, &point| self.links[point as usize].depth > 0)
    }

    /// Returns the links on the way from `point` to its root.
    fn way(&self, point: u32) -> impl Iterator<Item = Link> {
        let up = |link: &Link| Some(self.links[link.parent as usize]);
        std::iter::successors(Some(self.links[point as usize]), up)
            .take_while(|link| link.depth > 0)
    }

    /// Returns the edges on the way from `point` to its root.
    pub(crate) fn path(&self, point: u32) -> impl Iterator<Item = usize> {
        self.way(point).map(|link| link.edge as usize)
    }

    /// Returns the root of the tree that `point` lies in.
    pub(crate) fn root(&self, point: u32) -> u32 {
        self.way(point).last().map_or(point, |link| link.parent)
    }
}

/// Makes the images of `parent` its children, as far as they are new, and returns the new `len` of
/// `downwards`. No processor could predict which are new, so there is no jump on that.
#[inline]
fn branch<'a>(
    parent: u32,
    tables: impl Iterator<Item = (u32, &'a [u32])>,
    links: &mut [Link],
    downwards: &mut [u32],
    mut len: usize,
) -> usize {
    let (depth, spare) = (links[parent as usize].depth + 1, links.len() - 1);
    for (edge, table) in tables {
        let child = table[parent as usize];
        let is_new = links[child as usize].depth == UNREACHED.depth;
        links[std::hint::select_unpredictable(is_new, child as usize, spare)] = Link {
            parent,
            edge,
            depth,
        };
        downwards[len] = child;
        len += usize::from(is_new);
    }
    len
}
