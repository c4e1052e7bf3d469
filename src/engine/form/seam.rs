//! A point of a periodic side is in the cells of both sides.

use rustc_hash::FxHashMap;

use crate::engine::element::Position;
use crate::engine::mesh::{Locator, Mesh, Spot};
use crate::engine::space::{Space, Station};

/// For each node of a periodic side, all the nodes that are the same point, itself among them.
pub fn nodes_across_the_seam(space: &Space) -> FxHashMap<usize, Vec<usize>> {
    let mut alike: FxHashMap<usize, Vec<usize>> = FxHashMap::default();
    if !space.mesh.is_periodic() {
        return alike;
    }
    for pair in space.periodic_pairs() {
        let mut all = pair.map(|node| alike.get(&node).cloned().unwrap_or(vec![node])).concat();
        all.sort_unstable();
        all.dedup();
        alike.extend(all.iter().map(|&node| (node, all.clone())));
    }
    alike
}

/// For each station, its place in every cell that holds it, on either side of a period.
pub fn across_the_seam(mesh: &Mesh, stations: &[Station]) -> Vec<Vec<Spot>> {
    let mut spots: Vec<Vec<Spot>> = stations.iter().map(|station| station.spots.clone()).collect();
    if !mesh.is_periodic() {
        return spots;
    }
    let mut shifts = vec![Position::zeros()];
    for period in &mesh.symmetry.periods {
        shifts = shifts.iter().flat_map(|&shift| [shift, shift + period, shift - period]).collect();
    }
    let locator = Locator::new(mesh);
    for (spots, station) in spots.iter_mut().zip(stations) {
        spots.extend(shifts[1..].iter().flat_map(|shift| locator.spots(station.position + shift)));
    }
    spots
}
