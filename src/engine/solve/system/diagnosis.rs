//! Says, in the user's own names, why equations could not be solved or are not to be trusted.

use super::{Iterate, System};
use crate::engine::form::{Form, Inputs, Places, Sampler, Support};
use crate::engine::linear::largest;
use crate::engine::solution::Failure;
use crate::expression::{Derivative, Id, Role, Source, Symbol};
use crate::wording::{brief, rounded};

/// The field's derivative along x, in this role.
fn slope(role: Role, field: usize) -> Symbol {
    Symbol::derivative_of(Source::Field(role, field), Derivative::NONE.along(0))
}

impl System<'_> {
    pub fn name_of_field(&self, field: usize) -> &str {
        &self.equations.unknowns[self.equations.unknown_of(field)].name
    }

    /// Where a row's node is.
    pub fn place_of(&self, row: usize) -> String {
        let (field, node) = self.owner(row);
        let space = &self.form().spaces.of_field[field];
        space.mesh.name(space.nodes[node])
    }

    /// " at t = ...", or nothing in a steady problem.
    pub fn when(&self) -> String {
        if self.instant.step.is_finite() { format!(" at t = {}", brief(self.instant.time)) } else { String::new() }
    }

    /// The vector that `scalar` constrains as a pressure does a velocity, if their orders fail the inf-sup condition.
    ///
    /// The rule of orders is that of Stokes's problem. So it is not applied where the scalar constrains several unknowns,
    /// as when bubbles enrich the velocity, or where the vector has no second derivatives, as in Darcy's law.
    fn too_poor_for(&mut self, scalar: usize) -> Option<usize> {
        let (unknowns, form) = (&self.equations.unknowns, &self.equations.form);
        let first = |unknown: usize| unknowns[unknown].fields.start;
        let order = |unknown: usize| form.spaces.of_field[first(unknown)].order;
        let others = (0..unknowns.len()).filter(|&other| other != scalar);
        let constrained: Vec<usize> = others.filter(|&other| self.couples([first(other), first(scalar)])).collect();
        let [vector] = constrained[..] else { return None };
        let is_viscous = !diffusivity(form, first(vector)).1.iter().all(|&part| part == Id::ZERO);
        let is_too_rich = order(scalar) >= order(vector) || order(vector) < 2;
        (unknowns[vector].fields.len() > 1 && order(vector) > 0 && is_viscous && is_too_rich).then_some(vector)
    }

    /// A multiplier and the vector that it constrains, if nothing makes up for their orders.
    pub fn unstable_pair(&mut self) -> Option<String> {
        let (unknowns, spaces) = (&self.equations.unknowns, &self.equations.form.spaces);
        let order = |unknown: usize| spaces.of_field[unknowns[unknown].fields.start].order;
        let multipliers: Vec<usize> = (0..unknowns.len()).filter(|&own| self.structure.is_multiplier[own]).collect();
        let (multiplier, vector) = multipliers.into_iter().find_map(|own| Some((own, self.too_poor_for(own)?)))?;
        let [constrained, constraining] = [vector, multiplier].map(|own| &unknowns[own].name);
        Some(format!(
            "elements of order {} for `{constrained}` and {} for `{constraining}` are unstable together: \
             give `{constrained}` an order of 2 or more and `{constraining}` a lower one, or add a stabilising term",
            order(vector),
            order(multiplier)
        ))
    }

    /// A note, if a pressure needs stabilising and the step has taken most of that away. `inputs` are of the last step.
    pub fn lost_stabilisation(&mut self, inputs: &Inputs) -> Option<String> {
        /// With less than this share left, forces on a coarse cavity are over 5% off.
        const LEAST_SHARE: f64 = 0.5;
        let (unknowns, form) = (&self.equations.unknowns, &self.equations.form);
        for (index, unknown) in unknowns.iter().enumerate().filter(|(_, unknown)| unknown.fields.len() == 1) {
            let (mut terms, parts) = diffusivity(form, unknown.fields.start);
            if !terms.graph.reads(&parts, |symbol| symbol == Symbol::Step) || self.too_poor_for(index).is_none() {
                continue;
            }
            let (mesh, whole) = (form.spaces.mesh(), terms.graph.sum(parts));
            let places = Places::cell_quadrature(mesh, 0..mesh.cells.len(), form.degree);
            let sampler = Sampler::new(&terms.graph, &[whole], &form.spaces, places);
            let [now, steady] =
                [1.0, 1e20].map(|longer| sampler.integrate(&Inputs { step: longer * inputs.step, ..*inputs })[0]);
            if now / steady < LEAST_SHARE {
                return Some(format!(
                    "The term that stabilises `{}` shrinks with the step, and has only {}% of its steady size here. \
                     So `{0}` and the forces lose accuracy as the step shrinks. Take `dt` out of `tau`, or use `method: taylor-hood`.",
                    unknown.name,
                    rounded(100.0 * now / steady, 2)
                ));
            }
        }
        None
    }

    /// Names the term and the cell.
    pub fn not_finite(&self, iterate: &Iterate) -> Failure {
        let when = self.when();
        let Some((term, cell)) = self.with_inputs(iterate, |inputs| self.assembler.find_fault(inputs)) else {
            return Failure::Unsolved(format!(
                "a given value or a nodal force is not finite{when}: guard it with `if`"
            ));
        };
        let mesh = self.form().spaces.mesh();
        let place = mesh.name(mesh.position(cell, mesh.shape(cell).centre()));
        Failure::Unsolved(format!(
            "the term `{term}` is not finite in cell {} at {place}{when}: look there for 0/0, or the root or logarithm of \
             a negative number, and guard it with `if` or `max`",
            cell + 1
        ))
    }

    pub fn singular(&mut self) -> Failure {
        let cause = self.unstable_pair().or_else(|| self.empty_equation()).or_else(|| self.unanchored());
        let usual = "prescribe the solution on more of the boundary, or add diffusion or upwinding";
        let guess = if self.is_linear() { "" } else { "; the tangent depends on `initial` too" };
        Failure::Unsolved(format!("the equations are singular: {}{guess}", cause.as_deref().unwrap_or(usual)))
    }

    fn empty_equation(&self) -> Option<String> {
        let row = self.matrix.outer_iterator().position(|row| largest(row.data()) == 0.0)?;
        Some(format!(
            "the equation of `{}` at {} depends on no value that is free; add a term or a condition there",
            self.name_of_field(self.owner(row).0),
            self.place_of(row)
        ))
    }

    /// An unknown that has no given value on some piece of the mesh, or a vector that could still turn as a whole.
    fn unanchored(&self) -> Option<String> {
        let is_given = |field: usize| self.equations.given.iter().any(|given| given.field == field);
        let unknown = self.primaries().map(|unknown| &self.equations.unknowns[unknown]).find(|unknown| {
            !unknown.fields.clone().all(is_given)
                || self.null_space.constants.iter().any(|own| unknown.fields.contains(&own.field))
        })?;
        Some(format!("`{}` probably lacks a condition; give its value on some of the boundary", unknown.name))
    }
}

/// What each term in the cells multiplies the product of a field's slope and its test function's by, with their form.
fn diffusivity(form: &Form, field: usize) -> (Form, Vec<Id>) {
    let mut form = form.clone();
    form.terms.retain(|term| term.support == Support::AllCells);
    let integrands = form.integrands();
    let fluxes = form.graph.by_symbol(&integrands, slope(Role::Test, field));
    let parts = form.graph.by_symbol(&fluxes, slope(Role::Value, field));
    (form, parts)
}
