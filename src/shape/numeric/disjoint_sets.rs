//! Union-find: which of many items have been put together.

/// Sets of the numbers from 0, which start apart and can only be joined.
///
/// This is a disjoint-set forest with path halving. The least member of a set is its root, so the
/// roots do not depend on the order of the joins.
pub(crate) struct DisjointSets {
    parents: Vec<usize>,
}

impl DisjointSets {
    pub fn new(count: usize) -> Self {
        Self { parents: (0..count).collect() }
    }

    /// The least member of the set that holds `item`.
    pub fn root(&mut self, mut item: usize) -> usize {
        while self.parents[item] != item {
            self.parents[item] = self.parents[self.parents[item]];
            item = self.parents[item];
        }
        item
    }

    pub fn join(&mut self, first: usize, second: usize) {
        let first = self.root(first);
        let second = self.root(second);
        self.parents[first.max(second)] = first.min(second);
    }

    /// The members of each set. Both the members and the sets are in increasing order.
    pub fn sets(&mut self) -> Vec<Vec<usize>> {
        let mut sets: Vec<Vec<usize>> = Vec::new();
        let mut set_of_root = vec![0; self.parents.len()];
        for item in 0..self.parents.len() {
            let root = self.root(item);
            if root == item {
                set_of_root[root] = sets.len();
                sets.push(Vec::new());
            }
            sets[set_of_root[root]].push(item);
        }
        sets
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn joins_are_transitive() {
        let mut sets = DisjointSets::new(6);
        for (first, second) in [(5, 3), (4, 0), (3, 1), (1, 5)] {
            sets.join(first, second);
        }
        assert_eq!(sets.root(5), 1);
        assert_eq!(sets.sets(), [vec![0, 4], vec![1, 3, 5], vec![2]]);
    }
}
