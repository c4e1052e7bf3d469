//! From a tree to scalar nodes. Every mistake of shape, or in the use of test functions, is found here.

use super::Mistake;
use super::derivative::Poles;
use super::graph::{Graph, Id};
use super::operation::{Binary, Unary};
use super::symbol::{Derivative, Role, Source, Symbol};
use super::syntax::{Kind, Token, Tree, symbol_of};
use super::tensor::{HIGHEST_RANK, Tensor};
use super::words::Function;
use crate::limits::{FORM_NODES, VECTOR_LENGTH};

/// What the operators need to know of the place where an expression will be evaluated.
#[derive(Clone, Copy, Default)]
pub struct Setting {
    /// Zero where there is no mesh, and so no derivative.
    pub dimension: usize,
    /// The most corners that a cell has. Zero where the expression is not evaluated inside a cell.
    pub corners: usize,
    pub is_transient: bool,
    /// How many of the fields have test functions.
    pub tested_fields: usize,
    /// y is a radius, and the operators are the cylindrical ones.
    pub is_axisymmetric: bool,
    pub has_simplices: bool,
}

impl Setting {
    fn poles(self) -> Poles {
        let is_term = self.tested_fields > 0;
        if is_term { Poles::Zeroed } else { Poles::Kept }
    }
}

/// Gives names their meanings.
pub trait Names {
    type Error: From<Mistake>;

    fn graph(&mut self) -> &mut Graph;
    fn setting(&self) -> Setting;
    /// `at` is where the name is written.
    fn resolve(&mut self, name: &str, at: usize) -> Result<Tensor, Self::Error>;

    /// The manufactured solution of each field, as far as there is one.
    fn manufactured(&mut self) -> Result<Vec<Option<Id>>, Self::Error> {
        Ok(Vec::new())
    }
}

pub fn lower<N: Names>(tree: &Tree, names: &mut N) -> Result<Tensor, N::Error> {
    let mut stack: Vec<Tensor> = Vec::new();
    for Token { at, kind } in &tree.0 {
        let value = match kind {
            Kind::Name(name) => names.resolve(name, *at)?,
            _ => {
                let setting = names.setting();
                let is_exact = matches!(kind, Kind::Call(Function::Exact));
                let solution = if is_exact { names.manufactured()? } else { Vec::new() };
                Lowering { graph: names.graph(), setting, at: *at, solution }.apply(kind, &mut stack)?
            }
        };
        if names.graph().len() > FORM_NODES {
            let problem = format!("written out, it passes the limit of {FORM_NODES} operations");
            return Err(Mistake::new(*at, problem, "simplify it").into());
        }
        stack.push(value);
    }
    Ok(stack.pop().ok_or_else(|| Mistake::new(0, "it is empty", "complete the expression"))?)
}

type Lowered<T = Tensor> = Result<T, Mistake>;

struct Lowering<'a> {
    graph: &'a mut Graph,
    setting: Setting,
    at: usize,
    /// For `exact`.
    solution: Vec<Option<Id>>,
}

impl Lowering<'_> {
    fn require(&self, holds: bool, problem: impl FnOnce() -> String, remedy: &str) -> Lowered<()> {
        if holds { Ok(()) } else { Err(Mistake::new(self.at, problem(), remedy)) }
    }

    fn apply(&mut self, kind: &Kind, stack: &mut Vec<Tensor>) -> Lowered {
        let mut take = |count: usize| stack.split_off(stack.len() - count);
        match *kind {
            Kind::Name(_) => unreachable!("names are resolved by the caller"),
            Kind::Number(value) => Ok(Tensor::scalar(self.graph.constant(value))),
            Kind::Prefix(Unary::Negate) => Ok(take(1)[0].map(|entry| self.graph.unary(Unary::Negate, entry))),
            Kind::Prefix(operation) => self.unary("not", operation, &take(1)[0]),
            Kind::Infix(operation) => self.binary(operation, &take(2)),
            Kind::List(count) => self.list(&take(count)),
            Kind::Component(axis) => self.component(&take(1)[0], axis),
            Kind::Call(function) => self.call(function, &take(function.arity())),
        }
    }

    fn demand_number(&self, what: &str, a: &Tensor) -> Lowered<Id> {
        let problem = || format!("`{what}` takes a number, not {}", a.described());
        self.require(a.rank() == 0, problem, "take its `norm`, or a component such as `.x`")?;
        Ok(a.entries[0])
    }

    fn demand_untested(&self, what: &str, a: &Tensor) -> Lowered<()> {
        let problem = || format!("a test function is inside `{what}`, so the term is not linear in it");
        self.require(!a.is_tested, problem, "make the test function a factor of the whole term")
    }

    fn demand_one_test(&self, a: &Tensor, b: &Tensor) -> Lowered<()> {
        let problem = || "two test functions are multiplied, so the term is not linear in them".to_owned();
        self.require(!(a.is_tested && b.is_tested), problem, "write the unknown itself in place of one")
    }

    /// Parts that are added, listed or chosen between have a test function each, or none has one.
    fn demand_tested_alike(&self, parts: &[Tensor]) -> Lowered<()> {
        let is_bare = |part: &Tensor| !part.is_tested && !part.is_zero(self.graph);
        let is_mixed = parts.iter().any(|part| part.is_tested) && parts.iter().any(is_bare);
        let problem = || "one part here has a test function and another has none".to_owned();
        self.require(!is_mixed, problem, "multiply every part by a test function, or check the parentheses")
    }

    fn demand_same_shape(&self, what: &str, a: &Tensor, b: &Tensor) -> Lowered<()> {
        let problem = || format!("`{what}` cannot join {} and {}", a.described(), b.described());
        self.require(
            a.shape == b.shape,
            problem,
            "give both the same shape; `dot` and `norm` make a number of a vector",
        )
    }

    fn unary(&mut self, name: &str, operation: Unary, a: &Tensor) -> Lowered {
        let operand = self.demand_number(name, a)?;
        self.demand_untested(name, a)?;
        Ok(Tensor::scalar(self.graph.unary(operation, operand)))
    }

    fn binary(&mut self, operation: Binary, operands: &[Tensor]) -> Lowered {
        let (a, b) = (&operands[0], &operands[1]);
        let name = symbol_of(operation);
        match operation {
            Binary::Add | Binary::Subtract => {
                self.demand_same_shape(name, a, b)?;
                self.demand_tested_alike(operands)?;
            }
            Binary::Multiply => {
                let problem = || format!("`*` cannot multiply {} by {}", a.described(), b.described());
                self.require(a.rank() == 0 || b.rank() == 0, problem, "write `dot`, `inner` or `outer`")?;
                self.demand_one_test(a, b)?;
            }
            Binary::Divide => {
                self.demand_number(name, b)?;
                self.demand_untested("a denominator", b)?;
            }
            _ => {
                for operand in operands {
                    self.demand_number(name, operand)?;
                    self.demand_untested(name, operand)?;
                }
            }
        }
        Ok(a.zip(b, |a, b| self.graph.binary(operation, a, b)))
    }

    fn list(&mut self, parts: &[Tensor]) -> Lowered {
        let problem = || format!("a vector has at most {VECTOR_LENGTH} entries, and a tensor is a list of vectors");
        self.require(parts.len() <= VECTOR_LENGTH && parts[0].rank() < 2, problem, "write [a, b] or [[a, b], [c, d]]")?;
        for part in parts {
            self.demand_same_shape("[...]", &parts[0], part)?;
        }
        self.demand_tested_alike(parts)?;
        Ok(Tensor {
            shape: [&[parts.len()], &parts[0].shape[..]].concat(),
            entries: parts.iter().flat_map(|part| part.entries.clone()).collect(),
            is_tested: parts.iter().any(|part| part.is_tested),
        })
    }

    fn component(&mut self, a: &Tensor, axis: usize) -> Lowered {
        let problem = || format!("{} has no component `.{}`", a.described(), ["x", "y", "z"][axis]);
        self.require(a.shape.first().is_some_and(|&length| axis < length), problem, "remove it, or choose another")?;
        Ok(a.row(axis))
    }

    fn call(&mut self, function: Function, operands: &[Tensor]) -> Lowered {
        let (name, a) = (function.name(), &operands[0]);
        match function {
            Function::Unary(operation) => self.unary(name, operation, a),
            Function::Binary(operation) => self.binary(operation, operands),
            Function::If => self.choice(a, &operands[1..]),
            Function::Dot | Function::Inner | Function::Outer | Function::Cross => {
                self.product(function, a, &operands[1])
            }
            Function::Norm => {
                self.demand_untested(name, a)?;
                Ok(Tensor::scalar(self.graph.norm(&a.entries)))
            }
            Function::Transpose | Function::Trace => {
                let fits = a.rank() == 2 && (function == Function::Transpose || a.shape[0] == a.shape[1]);
                let problem = || format!("`{name}` takes a square tensor, not {}", a.described());
                self.require(fits, problem, "apply it to a tensor such as `grad(velocity)`")?;
                Ok(if function == Function::Trace { self.graph.trace(a) } else { a.transposed() })
            }
            Function::Grad => self.full_gradient(a),
            Function::Div => self.divergence(a),
            Function::Curl => self.curl(a),
            Function::Of(role) => self.in_role(name, role, a),
            Function::Rate => self.rate(a),
            Function::Exact => self.exact(a),
            Function::Frozen => {
                self.demand_untested(name, a)?;
                Ok(a.map(|entry| self.graph.unary(Unary::Frozen, entry)))
            }
            Function::Centre => self.at_centre(a),
            Function::Length => self.length(a),
        }
    }

    fn choice(&mut self, condition: &Tensor, branches: &[Tensor]) -> Lowered {
        let test = self.demand_number("if", condition)?;
        self.demand_untested("a condition", condition)?;
        // A plain 0 serves as the zero of any shape.
        let is_plain_zero = |branch: &Tensor| branch.rank() == 0 && branch.is_zero(self.graph);
        if !branches.iter().any(is_plain_zero) {
            self.demand_same_shape("if", &branches[0], &branches[1])?;
        }
        self.demand_tested_alike(branches)?;
        Ok(branches[0].zip(&branches[1], |yes, no| self.graph.select(test, yes, no)))
    }

    fn product(&mut self, function: Function, a: &Tensor, b: &Tensor) -> Lowered {
        self.demand_one_test(a, b)?;
        let problem = || format!("`{}` cannot multiply {} by {}", function.name(), a.described(), b.described());
        match function {
            // With a number it is the plain product, so one term serves a scalar and a tensor diffusivity.
            Function::Dot if a.rank() == 0 || b.rank() == 0 => Ok(a.zip(b, |a, b| self.graph.multiply(a, b))),
            Function::Dot => {
                let fits = a.shape.last() == b.shape.first() && a.rank() + b.rank() - 2 <= HIGHEST_RANK;
                self.require(fits, problem, "give the two adjacent indices the same length")?;
                Ok(self.graph.contract(a, b, 1))
            }
            Function::Inner => {
                self.require(a.shape == b.shape, problem, "give both the same shape, or use `dot`")?;
                Ok(self.graph.contract(a, b, a.rank()))
            }
            Function::Outer => {
                let has_hoop = a.hoop().or(b.hoop()).is_some();
                self.require(a.rank() + b.rank() <= HIGHEST_RANK && !has_hoop, problem, "give it two vectors")?;
                Ok(self.graph.contract(a, b, 0))
            }
            _ => match (&a.shape[..], &b.shape[..]) {
                ([2], [2]) | ([3], [3]) => {
                    let outer = self.graph.contract(a, b, 0);
                    Ok(self.graph.axial(&outer))
                }
                // In the plane a number is a vector along z, as the vorticity is.
                ([2], []) => Ok(self.turned_clockwise(a).zip(b, |a, b| self.graph.multiply(a, b))),
                ([], [2]) => {
                    let minus_a = a.map(|entry| self.graph.negate(entry));
                    Ok(self.turned_clockwise(b).zip(&minus_a, |a, b| self.graph.multiply(a, b)))
                }
                _ => Err(Mistake::new(self.at, problem(), "give it two vectors of the same length")),
            },
        }
    }

    fn turned_clockwise(&mut self, a: &Tensor) -> Tensor {
        a.with_entries(vec![a.entries[1], self.graph.negate(a.entries[0])])
    }

    fn gradient(&mut self, name: &str, a: &Tensor) -> Lowered {
        let problem = || format!("`{name}` has no meaning here, where nothing varies in space");
        self.require(self.setting.dimension > 0, problem, "use it in a term, in a problem's data, or on a field")?;
        let problem = || format!("`{name}` cannot take {}", a.described());
        self.require(a.rank() < HIGHEST_RANK, problem, "contract it first")?;
        let symbols = self.graph.symbols(&a.entries);
        let is_too_deep = symbols.iter().any(|symbol| match symbol {
            Symbol::Varying(varying) => !varying.at_centre && varying.derivative.order() >= 2,
            _ => false,
        });
        let problem = || format!("`{name}` would take a third derivative here");
        self.require(!is_too_deep, problem, "integrate by parts, or add an unknown for the lower derivative")?;
        let problem = || format!("`{name}` cannot take the `normal`, which exists only on the boundary");
        let has_normal = symbols.iter().any(|symbol| matches!(symbol, Symbol::Normal(_)));
        self.require(!has_normal, problem, "differentiate first, and then multiply by it")?;
        Ok(self.graph.gradient(a, self.setting.dimension, self.setting.poles()))
    }

    /// a / y. On the axis, which only a measure reaches, it is the limit.
    fn over_radius(&mut self, a: Id) -> Id {
        let radius = self.graph.symbol(Symbol::of(Source::Position(1)));
        let quotient = self.graph.divide(a, radius);
        if self.setting.tested_fields > 0 {
            return quotient;
        }
        let limit = self.graph.partial(&[a], 1, Poles::Kept)[0];
        self.graph.select(radius, quotient, limit)
    }

    /// With the hoop component, which a vector's gradient has in a body of revolution.
    fn full_gradient(&mut self, a: &Tensor) -> Lowered {
        let gradient = self.gradient("grad", a)?;
        if !self.setting.is_axisymmetric {
            return Ok(gradient);
        }
        let problem = || "on an axisymmetric mesh, `grad` takes a number or a vector".to_owned();
        self.require(a.rank() < 2, problem, "take `div` of the tensor, or `grad` of a component")?;
        Ok(gradient.with_hoop((a.shape == [2]).then(|| self.over_radius(a.entries[1]))))
    }

    fn divergence(&mut self, a: &Tensor) -> Lowered {
        let gradient = self.gradient("div", a)?;
        let dimension = self.setting.dimension;
        let problem = || format!("`div` takes a vector of {dimension} or a tensor, not {}", a.described());
        self.require(a.shape.last() == Some(&dimension), problem, "a Laplacian is `div(grad(a))`")?;
        let mut divergence = self.graph.trace(&gradient);
        if self.setting.is_axisymmetric {
            for (row, entry) in divergence.entries.iter_mut().enumerate() {
                let hoop = a.hoop().filter(|_| row == 1).unwrap_or(Id::ZERO);
                let radial = self.graph.subtract(a.entries[2 * row + 1], hoop);
                let spreading = self.over_radius(radial);
                *entry = self.graph.add(*entry, spreading);
            }
        }
        Ok(divergence)
    }

    fn curl(&mut self, a: &Tensor) -> Lowered {
        let gradient = self.gradient("curl", a)?;
        match gradient.shape[..] {
            [2] => {
                let mut curl = self.turned_clockwise(&gradient);
                if self.setting.is_axisymmetric {
                    let spreading = self.over_radius(a.entries[0]);
                    curl.entries[0] = self.graph.add(curl.entries[0], spreading);
                }
                Ok(curl)
            }
            [2, 2] | [3, 3] => Ok(self.graph.axial(&gradient.transposed())),
            _ => {
                let problem = format!("`curl` cannot take {} on this mesh", a.described());
                Err(Mistake::new(self.at, problem, "give it a vector or, in the plane, a number"))
            }
        }
    }

    fn in_role(&mut self, name: &str, role: Role, a: &Tensor) -> Lowered {
        let mut entries = Vec::new();
        for &entry in &a.entries {
            let symbol = self.graph.as_symbol(entry).filter(|symbol| symbol.role() == Some(Role::Value));
            let Some((symbol, (_, field))) = symbol.zip(symbol.and_then(Symbol::field)) else {
                let problem = format!("`{name}` takes the name of an unknown");
                return Err(Mistake::new(self.at, problem, format!("write it like `{name}(phi)`")));
            };
            let problem = || "a test function has no meaning here".to_owned();
            let remedy = "use `test` only in a term, or in a `let` that only terms use";
            self.require(role != Role::Test || field < self.setting.tested_fields, problem, remedy)?;
            entries.push(match role {
                Role::Old if !self.setting.is_transient => entry,
                _ => self.graph.symbol(symbol.in_role(role)),
            });
        }
        Ok(Tensor { shape: a.shape.clone(), entries, is_tested: role == Role::Test })
    }

    fn rate(&mut self, a: &Tensor) -> Lowered {
        self.demand_untested("rate", a)?;
        let symbols = self.graph.symbols(&a.entries);
        let problem = || "`rate` takes an expression in the fields, the position and the time".to_owned();
        let has_name = symbols.iter().any(|symbol| matches!(symbol, Symbol::Named(_)));
        self.require(self.setting.dimension > 0 && !has_name, problem, "use it in a term, in data, or on a field")?;
        let problem = || "`rate` cannot take a `rate` or an `old` value".to_owned();
        let has_past = symbols.iter().any(|symbol| symbol.role().is_some_and(|role| role != Role::Value));
        self.require(!has_past, problem, "add an unknown for the first derivative")?;
        Ok(a.with_entries(self.graph.time_derivative(&a.entries, self.setting.is_transient, self.setting.poles())))
    }

    fn exact(&mut self, a: &Tensor) -> Lowered {
        let problem = || "`exact` needs a manufactured solution, and there is none here".to_owned();
        self.require(!self.solution.is_empty(), problem, "add `manufactured`, and use `exact` in a measure or a term")?;
        let is_given = |field: usize| self.solution.get(field).is_some_and(Option::is_some);
        let is_missing = |symbol: Symbol| symbol.field().is_some_and(|(_, field)| !is_given(field));
        let problem = || "this reads a field that `manufactured` does not give".to_owned();
        let remedy = "write it in those that it does, as `exact(curl(velocity))` for the vorticity";
        self.require(!self.graph.reads(&a.entries, is_missing), problem, remedy)?;
        let solution: Vec<Id> = self.solution.iter().map(|own| own.unwrap_or(Id::ZERO)).collect();
        Ok(a.with_entries(self.graph.on_solution(&a.entries, &solution, self.setting.poles())))
    }

    fn demand_cell(&self, name: &str) -> Lowered<()> {
        let problem = || format!("`{name}` needs a cell, and there is none here");
        self.require(self.setting.corners > 0, problem, "use it in a term, or in a measure on a field")
    }

    fn at_centre(&mut self, a: &Tensor) -> Lowered {
        self.demand_cell("centre")?;
        Ok(a.with_entries(self.graph.at_centre(&a.entries)))
    }

    /// 2 |b| / sum |b . grad N| (Tezduyar & Park 1986), or the diameter where b is zero.
    fn length(&mut self, b: &Tensor) -> Lowered {
        self.demand_cell("length")?;
        self.demand_untested("length", b)?;
        let Setting { dimension, corners, .. } = self.setting;
        let problem = || format!("`length` takes a vector of {dimension}, not {}", b.described());
        self.require(b.shape == [dimension], problem, "give it a direction, as in `length(velocity)`")?;
        let graph = &mut *self.graph;
        let mut crossing = Id::ZERO;
        for corner in 0..corners {
            let slope = |axis| Symbol::derivative_of(Source::Corner(corner), Derivative::NONE.along(axis));
            let gradient: Vec<Id> = (0..dimension).map(|axis| graph.symbol(slope(axis))).collect();
            let along = graph.sum_of_products(b.entries.iter().copied().zip(gradient));
            let magnitude = graph.unary(Unary::Abs, along);
            crossing = graph.add(crossing, magnitude);
        }
        let speed = graph.norm(&b.entries);
        let twice = graph.scale(2.0, speed);
        let length = graph.divide(twice, crossing);
        let diameter = graph.symbol(Symbol::Diameter);
        Ok(Tensor::scalar(graph.select(speed, length, diameter)))
    }
}
