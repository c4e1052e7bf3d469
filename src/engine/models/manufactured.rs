//! Makes a given solution the exact one of any weak form, by way of its strong form.
//!
//! A term that is f0 v + f1 . grad v stands for f0 - div f1 in the cells, and for f1 . n on the boundary. Both are taken on
//! the solution and subtracted, as a source and as a flux. The boundary's own terms lose their values on the solution.

use nalgebra::{DMatrix, DVector};
use rustc_hash::FxHashMap;

use crate::engine::form::{Form, Support, Term};
use crate::engine::function::Function;
use crate::engine::linear::scrambled;
use crate::expression::{Derivative, Graph, Id, Poles, Role, Source, Symbol, Varying};

/// What the caller should check, or say.
pub struct Manufacture {
    /// For each field, its equation's flux through a surface, on the solution. They are in the form's graph.
    pub normal_fluxes: Vec<Id>,
    /// The terms that have a part which depends on the cell or the step, and does not vanish with the strong residual.
    pub inconsistent: Vec<String>,
}

fn test(field: usize, derivative: Derivative) -> Symbol {
    Symbol::derivative_of(Source::Field(Role::Test, field), derivative)
}

/// Whether it belongs to a scheme, and not to the differential equation.
fn is_of_scheme(symbol: Symbol) -> bool {
    symbol.is_of_discretisation() || (symbol.role() == Some(Role::Test) && symbol.derivative_order() > 1)
}

/// Fails with the name of a term that steps in time by itself, and so has no strong form.
pub fn manufacture(form: &mut Form, exact: &[Function]) -> Result<Manufacture, String> {
    let solution: Vec<Id> = exact.iter().map(|own| own.copy_into(&mut form.graph)).collect();
    let mut added = Vec::new();
    let (mut equation, mut of_scheme) = (Id::ZERO, Vec::new());
    for term in &form.terms {
        let graph = &mut form.graph;
        if term.support != Support::AllCells {
            added.push((graph.on_solution(&[term.integrand], &solution, Poles::Zeroed)[0], term.support.clone()));
            continue;
        }
        let symbols = graph.symbols(&[term.integrand]);
        if symbols.contains(&Symbol::Step) && symbols.iter().any(|symbol| symbol.role() == Some(Role::Old)) {
            return Err(term.name.clone());
        }
        // As the step shrinks, a lagged value becomes the present one.
        let unlagged = graph.substitute(&[term.integrand], |graph, symbol| {
            graph.symbol(if symbol.role() == Some(Role::Old) { symbol.in_role(Role::Value) } else { symbol })
        })[0];
        let part = graph.parts_without(&[unlagged], is_of_scheme)[0];
        equation = graph.add(equation, part);
        if part != unlagged {
            of_scheme.push((term.name.clone(), graph.subtract(unlagged, part)));
        }
    }

    let (residuals, fluxes): (Vec<Id>, Vec<Id>) =
        (0..form.unknown_fields).map(|field| strong_form(form, equation, field)).unzip();
    let mesh = form.spaces.mesh();
    let outer =
        mesh.boundary.iter().zip(mesh.false_boundary()).filter(|(_, is_false)| !is_false).map(|(&facet, _)| facet);
    let inside = mesh.position(0, mesh.shape(0).centre());
    let graph = &mut form.graph;
    let tests: Vec<Id> = (0..residuals.len()).map(|field| graph.symbol(test(field, Derivative::NONE))).collect();
    let [sources, normal_fluxes] = [&residuals, &fluxes].map(|own| graph.on_solution(own, &solution, Poles::Zeroed));
    for (data, support) in [(&sources, Support::AllCells), (&normal_fluxes, Support::Facets(outer.collect()))] {
        added.push((graph.sum_of_products(data.iter().copied().zip(tests.iter().copied())), support));
    }

    // A stabilising term that holds the residual must hold the new source too.
    let mut inconsistent = Vec::new();
    for (name, part) in of_scheme {
        if [false, true].into_iter().any(|is_flat| vanishes_with(graph, &residuals, part, inside.as_slice(), is_flat)) {
            added.push((graph.on_solution(&[part], &solution, Poles::Zeroed)[0], Support::AllCells));
        } else {
            inconsistent.push(name);
        }
    }
    for (integrand, support) in added {
        form.terms.push(Term { name: "manufactured".to_owned(), integrand: form.graph.negate(integrand), support });
    }
    Ok(Manufacture { normal_fluxes, inconsistent })
}

/// The strong residual of one field's equation, and its flux along the normal.
fn strong_form(form: &mut Form, integrand: Id, field: usize) -> (Id, Id) {
    let (mesh, graph) = (form.spaces.mesh(), &mut form.graph);
    let mut residual = graph.by_symbol(&[integrand], test(field, Derivative::NONE))[0];
    let mut normal_flux = Id::ZERO;
    for axis in (0..mesh.dimension()).filter(|_| form.spaces.of_field[field].order > 0) {
        let flux = graph.by_symbol(&[integrand], test(field, Derivative::NONE.along(axis)))[0];
        let slope = graph.partial(&[flux], axis, Poles::Zeroed)[0];
        residual = graph.subtract(residual, slope);
        if mesh.symmetry.is_axisymmetric && axis == 1 {
            let radius = graph.symbol(Symbol::of(Source::Position(1)));
            let spreading = graph.divide(flux, radius);
            residual = graph.subtract(residual, spreading);
        }
        let normal = graph.symbol(Symbol::Normal(axis));
        normal_flux = graph.sum_of_products([(Id::ONE, normal_flux), (flux, normal)]);
    }
    (residual, normal_flux)
}

/// Whether `part` is zero where the `residuals` are, tried at one position with values of no pattern.
///
/// With `is_flat` the second derivatives are zero, since a scheme for first-order elements may leave them out.
fn vanishes_with(graph: &mut Graph, residuals: &[Id], part: Id, position: &[f64], is_flat: bool) -> bool {
    let symbols = graph.symbols(&[residuals, &[part]].concat());
    let is_dropped = |symbol: Symbol| is_flat && symbol.is_unknown() && symbol.derivative_order() > 1;
    let start = |(index, &symbol): (usize, &Symbol)| match symbol {
        _ if is_dropped(symbol) => (symbol, 0.0),
        Symbol::Varying(Varying { source: Source::Position(axis), .. }) => (symbol, position[axis]),
        _ => (symbol, 1.0 + scrambled(index)),
    };
    let mut point: FxHashMap<Symbol, f64> = symbols.iter().enumerate().map(start).collect();
    let varied: Vec<Symbol> = symbols.into_iter().filter(|&own| own.is_unknown() && !is_dropped(own)).collect();
    let slopes: Vec<Vec<Id>> = varied.iter().map(|&symbol| graph.by_symbol(residuals, symbol)).collect();

    // Gauss-Newton steps of least length bring the residuals to zero.
    let mut values = vec![0.0; graph.len()];
    let mut first = None;
    for _ in 0..30 {
        graph.evaluate(&mut values, |_, symbol| point.get(&symbol).copied().unwrap_or(f64::NAN));
        let left = values[part.index()].abs();
        if left <= 1e-9 * *first.get_or_insert(left) {
            return left < first.unwrap_or(0.0);
        }
        let jacobian = DMatrix::from_fn(residuals.len(), varied.len(), |i, j| values[slopes[j][i].index()]);
        let right = DVector::from_fn(residuals.len(), |i, _| values[residuals[i].index()]);
        let Some(weights) = (&jacobian * jacobian.transpose()).lu().solve(&right) else { return false };
        for (symbol, change) in varied.iter().zip(&(jacobian.transpose() * weights)) {
            point.entry(*symbol).and_modify(|value| *value -= change);
        }
    }
    false
}
