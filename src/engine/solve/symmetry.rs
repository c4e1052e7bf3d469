//! What a periodic or an axisymmetric mesh asks of the unknowns.

use super::{Equations, NodalData};
use crate::engine::function::Function;

impl Equations {
    /// Follows all other data. It adds the symmetry's conditions, and gives every condition any manufactured values.
    pub fn complete(&mut self) {
        self.honour_symmetry();
        if !self.manufactured.is_empty() {
            self.initial.clone_from(&self.manufactured);
            for given in &mut self.given {
                given.value = self.manufactured[given.field].clone();
            }
        }
    }

    /// Ties the values on periodic sides, and keeps each vector on the axis parallel to it.
    fn honour_symmetry(&mut self) {
        let (form, offsets) = (self.form.clone(), self.form.offsets());
        for (space, offset) in form.spaces.of_field.iter().zip(&offsets).take(form.unknown_fields) {
            self.restrictions
                .tied
                .extend(space.periodic_pairs().into_iter().map(|pair| pair.map(|node| offset + node)));
        }
        if !form.spaces.mesh().symmetry.is_axisymmetric {
            return;
        }
        for fields in self.unknowns.iter().map(|unknown| unknown.fields.clone()).filter(|fields| fields.len() == 2) {
            let (axial, radial) = (fields.start, fields.start + 1);
            let nodes = &form.spaces.of_field[radial].nodes;
            let mut at_rest = Vec::new();
            self.restrictions.sliding.retain(|own| {
                let node = own.components[0].wrapping_sub(offsets[axial]);
                let is_on_axis = nodes.get(node).is_some_and(|position| position.y == 0.0);
                // Where a slip wall meets the axis, the fluid can go neither way.
                if is_on_axis && own.directions.iter().all(|direction| direction[1] != 0.0) {
                    at_rest.push(node);
                }
                !is_on_axis
            });
            let on_axis = (0..nodes.len()).filter(|&node| nodes[node].y == 0.0).collect();
            self.given.push(NodalData { field: axial, nodes: at_rest, value: Function::ZERO });
            self.given.push(NodalData { field: radial, nodes: on_axis, value: Function::ZERO });
        }
    }
}
