//! The nodes of binary decision diagrams with complemented edges (Brace, Rudell and Bryant,
//! DAC 1990), and collecting those that nobody needs.

/// A function: twice the number of a node, plus one if it is negated.
pub type Edge = u32;
pub const FALSE: Edge = 0;
pub const TRUE: Edge = 1;

/// Room for the first few nodes of a layer, which then need no resizing.
pub const LEAST_BUCKETS: usize = 4;

/// Node 0 is the constant false. It tests variable 0, which is below all others.
#[derive(Clone, Copy, Default)]
pub struct Node {
    pub variable: u32,
    /// The first is never negated, so that each function has one form.
    pub children: [Edge; 2],
    /// The next node in the same bucket, or the next free one. Zero ends the list.
    pub next: u32,
}

/// A hash table of the nodes that test one variable.
#[derive(Clone)]
pub struct Layer {
    pub buckets: Vec<u32>,
    pub count: usize,
}

#[derive(Clone)]
pub struct UniqueTable {
    pub nodes: Vec<Node>,
    pub layers: Vec<Layer>,
    /// The place of each variable in the order.
    pub levels: Vec<u32>,
    /// The variables from the top down.
    pub order: Vec<u32>,
    free: u32,
    /// The nodes that are not free.
    pub count: usize,
}

#[inline]
pub fn index(edge: Edge) -> usize {
    (edge >> 1) as usize
}

/// Knuth's multiplicative hashing. Only the high bits of the product are well mixed.
#[inline]
pub fn hash([first, second]: [u32; 2]) -> usize {
    ((u64::from(first) << 32 | u64::from(second)).wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 35)
        as usize
}

impl Layer {
    fn with_room(count: usize) -> Self {
        Self { buckets: vec![0; count.next_power_of_two().max(LEAST_BUCKETS)], count: 0 }
    }

    #[inline]
    fn bucket(&self, children: [Edge; 2]) -> usize {
        hash(children) & (self.buckets.len() - 1)
    }
}

impl Default for UniqueTable {
    fn default() -> Self {
        let (nodes, layers) = (vec![Node::default()], vec![Layer::with_room(0)]);
        Self { nodes, layers, levels: vec![u32::MAX], order: Vec::new(), free: 0, count: 0 }
    }
}

impl UniqueTable {
    pub fn add_variable(&mut self, level: usize) -> u32 {
        let variable = self.layers.len() as u32;
        self.layers.push(Layer::with_room(0));
        self.levels.push(0);
        self.order.insert(level, variable);
        for (level, &moved) in self.order.iter().enumerate().skip(level) {
            self.levels[moved as usize] = level as u32;
        }
        variable
    }

    #[inline]
    pub fn variable(&self, edge: Edge) -> u32 {
        self.nodes[index(edge)].variable
    }

    #[inline]
    pub fn level(&self, edge: Edge) -> u32 {
        self.levels[self.variable(edge) as usize]
    }

    /// The function with `variable` false and true. No variable above it may occur.
    #[inline]
    pub fn cofactors(&self, edge: Edge, variable: u32) -> [Edge; 2] {
        debug_assert!(self.levels[variable as usize] <= self.level(edge));
        let node = &self.nodes[index(edge)];
        let [low, high] = node.children;
        if node.variable == variable { [low ^ edge & 1, high ^ edge & 1] } else { [edge; 2] }
    }

    /// Tests `variable`, which must be above all variables of the children.
    #[inline]
    pub fn node(&mut self, variable: u32, [low, high]: [Edge; 2]) -> Edge {
        debug_assert!(
            self.levels[variable as usize] < self.level(low).min(self.level(high)),
            "a node must be above its children"
        );
        if low == high {
            return low;
        }
        let (sign, children) = (low & 1, [low & !1, high ^ low & 1]);
        let layer = &self.layers[variable as usize];
        let mut at = layer.buckets[layer.bucket(children)];
        while at != 0 {
            let node = &self.nodes[at as usize];
            if node.children == children {
                return 2 * at + sign;
            }
            at = node.next;
        }
        if self.free == 0 {
            self.free = self.nodes.len() as u32;
            self.nodes.push(Node::default());
        }
        let new = self.free;
        self.free = self.nodes[new as usize].next;
        self.nodes[new as usize] = Node { variable, children, next: 0 };
        self.count += 1;
        self.link(new);
        2 * new + sign
    }

    /// Enters a node in the layer of its variable.
    #[inline]
    pub fn link(&mut self, at: u32) {
        let Node { variable, children, .. } = self.nodes[at as usize];
        let count = self.layers[variable as usize].count;
        if count >= self.layers[variable as usize].buckets.len() {
            self.resize(variable, 2 * count);
        }
        let layer = &mut self.layers[variable as usize];
        let bucket = layer.bucket(children);
        self.nodes[at as usize].next = std::mem::replace(&mut layer.buckets[bucket], at);
        layer.count += 1;
    }

    #[cold]
    pub fn resize(&mut self, variable: u32, room: usize) {
        let old = std::mem::replace(&mut self.layers[variable as usize], Layer::with_room(room));
        for mut at in old.buckets {
            while at != 0 {
                let next = self.nodes[at as usize].next;
                self.link(at);
                at = next;
            }
        }
    }

    /// Frees a node that nothing points to.
    pub fn remove(&mut self, at: u32) {
        let Node { variable, children, next } = self.nodes[at as usize];
        let layer = &mut self.layers[variable as usize];
        let bucket = layer.bucket(children);
        let mut before = layer.buckets[bucket];
        if before == at {
            layer.buckets[bucket] = next;
        } else {
            while self.nodes[before as usize].next != at {
                before = self.nodes[before as usize].next;
            }
            self.nodes[before as usize].next = next;
        }
        layer.count -= 1;
        self.count -= 1;
        self.nodes[at as usize].next = std::mem::replace(&mut self.free, at);
    }

    /// Frees all that the `roots` don't reach. Returns how many edges and roots lead to each node.
    pub fn collect(&mut self, mut roots: Vec<Edge>) -> Vec<u32> {
        let (mut uses, mut sizes) = (vec![0; self.nodes.len()], vec![0; self.layers.len()]);
        uses[0] = 1;
        while let Some(at) = roots.pop().map(index) {
            uses[at] += 1;
            if uses[at] == 1 {
                sizes[self.nodes[at].variable as usize] += 1;
                roots.extend(self.nodes[at].children);
            }
        }
        (self.count, self.free) = (sizes.iter().sum(), 0);
        // A layer is likely to fill up as far as it did before.
        for (layer, size) in self.layers.iter_mut().zip(sizes) {
            *layer = Layer::with_room(layer.count.max(2 * size));
        }
        let end = uses.iter().rposition(|&count| count > 0).map_or(1, |last| last + 1);
        self.nodes.truncate(end);
        for at in (1..end).rev() {
            match uses[at] {
                0 => self.nodes[at].next = std::mem::replace(&mut self.free, at as u32),
                _ => self.link(at as u32),
            }
        }
        uses
    }
}
