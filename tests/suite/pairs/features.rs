//! The engine's features, and sets of cases that hold every pair or triple of them.

use std::collections::BTreeSet;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Method {
    Galerkin,
    Supg,
    Equations,
    TaylorHood,
    EqualOrder,
    FractionalStep,
    Multicorrector,
    Vorticity,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Stepping {
    Steady,
    /// The midpoint rule, or a paper's own.
    OneStep,
    Bdf2,
}

#[derive(Clone, Copy, Debug)]
pub struct Case {
    pub method: Method,
    pub dimension: usize,
    pub order: usize,
    pub stepping: Stepping,
    pub simplices: bool,
    pub curved: bool,
    pub period: bool,
    pub axis: bool,
    pub slip: bool,
    pub open: bool,
    pub inner_wall: bool,
    pub scalars: bool,
    pub varying: bool,
    pub iterative: bool,
    pub units: bool,
    pub offset: bool,
}

/// How many values each feature has, in the order of `Case`.
const LEVELS: [usize; 16] = [8, 3, 4, 3, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2];

type Choice = [usize; LEVELS.len()];

impl Case {
    fn of(choice: &Choice) -> Self {
        use Method::*;
        let methods = [Galerkin, Supg, Equations, TaylorHood, EqualOrder, FractionalStep, Multicorrector, Vorticity];
        let [simplices, curved, period, axis, slip, open, inner_wall, scalars, varying, iterative, units, offset] =
            std::array::from_fn(|index| choice[4 + index] == 1);
        Self {
            method: methods[choice[0]],
            dimension: choice[1] + 1,
            order: choice[2] + 1,
            stepping: [Stepping::Steady, Stepping::OneStep, Stepping::Bdf2][choice[3]],
            simplices,
            curved,
            period,
            axis,
            slip,
            open,
            inner_wall,
            scalars,
            varying,
            iterative,
            units,
            offset,
        }
    }

    pub fn is_transport(&self) -> bool {
        matches!(self.method, Method::Galerkin | Method::Supg)
    }

    pub fn is_flow(&self) -> bool {
        !self.is_transport() && self.method != Method::Equations
    }

    /// Whether its method is one of the papers' flow methods.
    pub fn is_classic_flow(&self) -> bool {
        matches!(self.method, Method::FractionalStep | Method::Multicorrector | Method::Vorticity)
    }

    /// Whether a manifest can ask for it.
    fn has_meaning(&self) -> bool {
        let needs_a_plane = self.simplices || self.curved || self.slip;
        let has_no_side = self.dimension == 1 && self.period && self.open;
        let needs_a_vector = self.slip || self.scalars;
        !((self.dimension == 1 && needs_a_plane) || has_no_side || (self.is_transport() && needs_a_vector))
    }

    /// Whether the manual says that it is solved.
    pub fn is_offered(&self) -> bool {
        let fits_its_mesh = (!self.axis || self.dimension == 2) && (self.dimension > 1 || !self.is_flow());
        let needs_a_form = self.order > 1 || self.axis || self.scalars || self.varying || self.iterative;
        // The manufactured flow crosses a curved slip wall.
        let is_plain = !(needs_a_form || self.stepping == Stepping::Bdf2 || (self.slip && self.curved));
        let (marches, is_plane) = (self.stepping == Stepping::OneStep, self.dimension == 2 && !self.period);
        fits_its_mesh
            && match self.method {
                Method::TaylorHood => self.order > 1,
                Method::FractionalStep => is_plain && marches && (is_plane || (self.dimension == 3 && !self.simplices)),
                Method::Multicorrector => is_plain && marches && is_plane,
                Method::Vorticity => is_plain && is_plane && !self.open && !self.inner_wall,
                _ => true,
            }
    }
}

/// Vigna's SplitMix64.
pub struct Random(pub u64);

impl Random {
    pub fn below(&mut self, limit: usize) -> usize {
        self.0 = self.0.wrapping_add(0x9E37_79B9_7F4A_7C15);
        let mixed = (self.0 ^ (self.0 >> 30)).wrapping_mul(0xBF58_476D_1CE4_E5B9);
        let mixed = (mixed ^ (mixed >> 27)).wrapping_mul(0x94D0_49BB_1331_11EB);
        ((mixed ^ (mixed >> 31)) % limit as u64) as usize
    }
}

/// Every way to choose so many features, with each as a set of bits.
fn feature_sets(strength: u32) -> Vec<Vec<usize>> {
    let sets = (0..1u32 << LEVELS.len()).filter(|bits| bits.count_ones() == strength);
    sets.map(|bits| (0..LEVELS.len()).filter(|feature| bits >> feature & 1 == 1).collect()).collect()
}

/// The plainest cases that have these values: every other switch is off, and the first four features are free.
fn plainest_with(values: &[(usize, usize)]) -> impl Iterator<Item = Choice> {
    (0..LEVELS[..4].iter().product()).map(move |mut number: usize| {
        let mut choice = [0; LEVELS.len()];
        for (value, level) in choice.iter_mut().zip(&LEVELS[..4]) {
            (*value, number) = (number % level, number / level);
        }
        values.iter().for_each(|&(feature, value)| choice[feature] = value);
        choice
    })
}

/// Cases that hold every combination of `strength` features: in one that is offered if there is one, so that no
/// combination is covered by a refusal of something else.
pub fn covering(strength: u32, seed: u64) -> Vec<Case> {
    let (sets, mut random) = (feature_sets(strength), Random(seed));
    let tuples_of = |choice: Choice| {
        sets.iter().map(move |set| set.iter().map(|&feature| (feature, choice[feature])).collect::<Vec<_>>())
    };
    let mut wanted = BTreeSet::new();
    for set in &sets {
        for mut number in 0..set.iter().map(|&feature| LEVELS[feature]).product() {
            let digit = |&feature: &usize| {
                let rest = number / LEVELS[feature];
                (feature, std::mem::replace(&mut number, rest) % LEVELS[feature])
            };
            wanted.insert(set.iter().map(digit).collect::<Vec<_>>());
        }
    }
    let is_solved = |choice: &Choice| Case::of(choice).has_meaning() && Case::of(choice).is_offered();
    let (mut cases, mut refused) = (Vec::new(), Vec::new());
    while let Some(values) = wanted.pop_first() {
        let starts: Vec<Choice> = plainest_with(&values).filter(is_solved).collect();
        if starts.is_empty() {
            refused.extend(plainest_with(&values).find(|choice| Case::of(choice).has_meaning()));
            continue;
        }
        // Changes one feature at a time, and keeps each change that covers no less.
        let gain = |choice: Choice| tuples_of(choice).filter(|tuple| wanted.contains(tuple)).count();
        let mut best = starts[random.below(starts.len())];
        let mut most = gain(best);
        for _ in 0..120 {
            let (mut other, feature) = (best, random.below(LEVELS.len()));
            other[feature] = random.below(LEVELS[feature]);
            if other != best && values.iter().all(|own| own.0 != feature) && is_solved(&other) && gain(other) >= most {
                (best, most) = (other, gain(other));
            }
        }
        tuples_of(best).for_each(|tuple| _ = wanted.remove(&tuple));
        cases.push(best);
    }
    refused.sort_unstable();
    refused.dedup();
    cases.iter().chain(&refused).map(Case::of).collect()
}
