//! Union-find in which each set keeps its eldest member as its root, as the elder rule needs.

/// Disjoint sets, each named by its eldest member.
#[derive(Clone, Debug)]
pub struct Components {
    parents: Vec<u32>,
}

impl Components {
    /// Members 0 to `count` − 1, each alone.
    pub fn new(count: usize) -> Self {
        let count = u32::try_from(count).expect("members are numbered in 32 bits");
        Self { parents: (0..count).collect() }
    }

    /// The eldest member of this one's component.
    #[inline]
    pub fn eldest(&mut self, mut member: u32) -> u32 {
        loop {
            let parent = self.parents[member as usize];
            if parent == member {
                return member;
            }
            // Halving the path keeps the mean cost logarithmic, whichever root is kept.
            let grandparent = self.parents[parent as usize];
            self.parents[member as usize] = grandparent;
            member = grandparent;
        }
    }

    /// Joins the components of `a` and `b`, and returns the eldest member of the one that dies, or
    /// `None` if they were one already. The lesser `birth` is the elder; on a tie, the lower index.
    #[inline]
    pub fn merge<T: PartialOrd>(
        &mut self,
        a: u32,
        b: u32,
        birth: impl Fn(u32) -> T,
    ) -> Option<u32> {
        let (a, b) = (self.eldest(a), self.eldest(b));
        if a == b {
            return None;
        }
        let (elder, younger) = if (birth(a), a) < (birth(b), b) { (a, b) } else { (b, a) };
        self.parents[younger as usize] = elder;
        Some(younger)
    }
}
