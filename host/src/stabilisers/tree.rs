//! A Schreier tree: a shortest way from each point of an orbit to its root.

/// How a point gets nearer to the root.
#[derive(Clone, Copy)]
pub(crate) struct Link {
    pub(crate) parent: u32,
    pub(crate) edge: u32,
    pub(crate) depth: u32,
}

/// The depth of a point outside the orbit.
const UNREACHED: u32 = u32::MAX;

pub(crate) struct Tree {
    /// For each point. That of the root means nothing but its depth.
    pub(crate) links: Vec<Link>,
    /// The points of the orbit, each after its parent.
    pub(crate) downwards: Vec<u32>,
    /// The number of elements that label edges.
    pub(super) edges: usize,
}

impl Tree {
    /// Grows breadth first among so many `points`, along elements that have these `preimages`.
    pub(super) fn new(root: u32, points: usize, preimages: &[&[u32]]) -> Self {
        let unreached = Link {
            parent: root,
            edge: 0,
            depth: UNREACHED,
        };
        let (mut links, mut downwards, mut next) =
            (vec![unreached; points], Vec::with_capacity(points), 0);
        downwards.push(root);
        links[root as usize].depth = 0;
        while let Some(&parent) = downwards.get(next).filter(|_| downwards.len() < points) {
            let depth = links[parent as usize].depth + 1;
            for (preimages, edge) in preimages.iter().zip(0..) {
                let child = preimages[parent as usize];
                if links[child as usize].depth == UNREACHED {
                    links[child as usize] = Link {
                        parent,
                        edge,
                        depth,
                    };
                    downwards.push(child);
                }
            }
            next += 1;
        }
        Self {
            links,
            downwards,
            edges: preimages.len(),
        }
    }

    /// Returns the length of the orbit.
    pub(super) fn len(&self) -> usize {
        self.downwards.len()
    }

    pub(super) fn depth(&self) -> u32 {
        self.links[self.downwards[self.len() - 1] as usize].depth
    }

    /// Returns the points of the orbit, ascending.
    pub(super) fn points(&self) -> impl Iterator<Item = u32> {
        let points = (0..).zip(&self.links);
        points.filter_map(|(point, link)| (link.depth != UNREACHED).then_some(point))
    }

    /// Returns the edges that take `point` to the root, in order.
    pub(super) fn path(&self, point: u32) -> impl Iterator<Item = usize> {
        let up = |link: &Link| Some(self.links[link.parent as usize]);
        let links = std::iter::successors(Some(self.links[point as usize]), up);
        links
            .take_while(|link| link.depth > 0)
            .map(|link| link.edge as usize)
    }
}
