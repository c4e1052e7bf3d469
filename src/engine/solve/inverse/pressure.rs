//! The matrices of a flow's pressure space, from which `linear::saddle` makes its preconditioner.

use super::layout;
use crate::engine::form::{Assembler, Bilinear, Inputs, Linearisation, Support};
use crate::engine::linear::PressureMatrices;
use crate::engine::mesh::Facet;
use crate::engine::solution::Failure;
use crate::engine::solve::system::{Iterate, System};
use crate::engine::space::Constraints;
use crate::expression::{Expression, Tensor};

/// Says that the first two unknowns are the velocity and the pressure of a flow.
pub struct Flow {
    /// Without a law, it is the number.
    pub viscosity: (f64, Option<Expression>),
    pub inertia: f64,
    pub open: Vec<Facet>,
    /// Where the velocity is given.
    pub closed: Vec<Facet>,
}

pub struct PressureForms {
    /// The system's unknown for each of `constraints`.
    pub unknowns: Vec<usize>,
    constraints: Constraints,
    /// In the order of `PressureMatrices`.
    assemblers: [Assembler; 4],
}

impl PressureForms {
    pub fn new(system: &System, flow: &Flow) -> Self {
        let spaces = &system.equations.form.spaces;
        let dimension = spaces.mesh().dimension();
        let space = &spaces.of_field[dimension];
        let values = system.offsets[dimension]..system.offsets[dimension + 1];
        let constraints =
            Constraints::new(space.len(), 0..space.len(), &system.equations.all_restrictions().within(values.clone()));
        let unknowns =
            constraints.owners.iter().map(|node| system.constraints.links(values.start + node)[0].unknown).collect();

        let mut forms = Bilinear::new(space, spaces, true);
        forms.words.define_field("velocity", 1..1 + dimension, true);
        let viscosity = match &flow.viscosity {
            (_, Some(law)) => forms.adopt(law),
            (number, None) => forms.words.graph.constant(*number),
        };
        forms.words.define("viscosity", Tensor::scalar(viscosity));
        let [low, high] = spaces.mesh().bounds();
        // The Laplacian of a closed box is singular, so a little of the mass is added.
        for (name, value) in [("inertia", flow.inertia), ("anchor", 1e-2 / (high - low).norm_squared())] {
            let value = Tensor::scalar(forms.words.graph.constant(value));
            forms.words.define(name, value);
        }
        let inside = |text| (text, Support::AllCells);
        let assemblers = [
            vec![inside("q * test(q)")],
            vec![inside("viscosity * q * test(q)")],
            vec![
                inside("dot(grad(q), grad(test(q))) + anchor * q * test(q)"),
                ("4 / diameter * q * test(q)", Support::Facets(flow.open.clone())),
            ],
            vec![
                inside("(rate(q) + inertia * dot(velocity, grad(q))) * test(q)"),
                ("-inertia * min(dot(velocity, normal), 0) * q * test(q)", Support::Facets(flow.closed.clone())),
            ],
        ];
        Self { unknowns, constraints, assemblers: assemblers.map(|terms| forms.assembler(&terms)) }
    }

    pub fn matrices(&mut self, system: &System, iterate: &Iterate) -> Result<PressureMatrices, Failure> {
        let System { instant, offsets, equations, .. } = system;
        let pressure = equations.form.spaces.mesh().dimension();
        let pattern = self.assemblers[0].pattern(&self.constraints);
        let [mass, viscosity, laplacian, inertia] = instant.with_inputs(offsets, &iterate.values, |inputs| {
            let field = |role, field: usize| (inputs.field)(role, field.checked_sub(1).unwrap_or(pressure));
            let given = (&Inputs { field: &field, ..*inputs }, instant.weights());
            self.assemblers.each_mut().map(|assembler| {
                let mut matrix = pattern.clone();
                assembler.tangent(Linearisation::Newton, given, &self.constraints, &mut matrix).map(|()| matrix)
            })
        });
        let layout = layout::of_scalar(&equations.form.spaces.of_field[pressure], &self.constraints);
        Ok(PressureMatrices { mass: mass?, viscosity: viscosity?, laplacian: laplacian?, inertia: inertia?, layout })
    }
}
