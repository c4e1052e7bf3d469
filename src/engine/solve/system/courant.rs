//! The Courant number of elements of any order.

use super::System;
use crate::engine::element::Lagrange;
use crate::engine::form::{Block, Form, Inputs, Places, Sampler};
use crate::expression::{Derivative, Id, Source, Symbol};

impl System<'_> {
    pub fn courant_rate(&self, values: &[f64], time: f64) -> f64 {
        let Some(velocity) = &self.equations.advection else { return 0.0 };
        let field = |_, field: usize| &values[self.offsets[field]..self.offsets[field + 1]];
        courant_rate(
            &self.equations.form,
            velocity,
            &Inputs { field: &field, time, step: self.instant.step, named: &[] },
        )
    }
}

/// That of a unit step: the largest sum of |u . grad N| / 2 over an element's functions, at the quadrature points.
pub fn courant_rate(form: &Form, velocity: &[Id], inputs: &Inputs) -> f64 {
    let axes = || (0..velocity.len()).map(|axis| Derivative::NONE.along(axis));
    let mut graph = form.graph.clone();
    let speed_along = |k: usize| {
        let gradient: Vec<Id> =
            axes().map(|axis| graph.symbol(Symbol::derivative_of(Source::Local(k), axis))).collect();
        graph.sum_of_products(velocity.iter().copied().zip(gradient))
    };
    let local_velocity: Vec<Id> = (0..velocity.len()).map(speed_along).collect();

    // By block, point, axis and node.
    let slopes_of = |block: &Block| -> Vec<Vec<Vec<f64>>> {
        let element = Lagrange::of(block.shape, form.spaces.highest.order);
        let at = |&local| axes().map(|axis| element.derivatives(local, axis).collect()).collect();
        block.rule.points.iter().map(at).collect()
    };
    let places = Places::cell_points(form.spaces.mesh(), form.degree);
    let slopes: Vec<_> = places.blocks.iter().map(slopes_of).collect();

    let mut fastest = 0.0f64;
    Sampler::new(&graph, &local_velocity, &form.spaces, places).for_each(inputs, |place, speeds| {
        let slopes = &slopes[place.block][place.point];
        let along = |node: usize| slopes.iter().zip(speeds).map(|(slopes, speed)| slopes[node] * speed).sum::<f64>();
        fastest = fastest.max((0..slopes[0].len()).map(|node| along(node).abs()).sum::<f64>() / 2.0);
    });
    fastest
}
