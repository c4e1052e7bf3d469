//! The inputs of an expression: what is known only where it is evaluated.

/// How many times something is differentiated along each axis.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Derivative(pub [u8; 3]);

impl Derivative {
    pub const NONE: Self = Self([0; 3]);

    pub fn along(mut self, axis: usize) -> Self {
        self.0[axis] += 1;
        self
    }

    pub fn order(self) -> usize {
        self.0.iter().map(|&count| usize::from(count)).sum()
    }

    /// Each axis, as often as it is differentiated along.
    pub fn axes(self) -> impl Iterator<Item = usize> {
        (0..3).flat_map(move |axis| std::iter::repeat_n(axis, self.0[axis].into()))
    }
}

/// Which of the functions that belong to a field is meant.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Role {
    Value,
    Rate,
    /// At the start of the step.
    Old,
    Test,
    /// In the state that a measure subtracts.
    Subtracted,
    /// What a step solves for, where `Value` would be a blend of that with the past.
    New,
}

/// Something that varies over a cell.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Source {
    /// A coordinate in space.
    Position(usize),
    /// A coordinate of the reference cell.
    Local(usize),
    /// The first-order shape function of a corner.
    Corner(usize),
    /// A scalar field, or one component of a vector field.
    Field(Role, usize),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Varying {
    pub source: Source,
    pub derivative: Derivative,
    /// Taken at the cell's centre, and so the same all over the cell.
    pub at_centre: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Symbol {
    /// A column or a measure, by its place in the graph's names.
    Named(usize),
    Time,
    Step,
    Diameter,
    Volume,
    /// One on a triangle or a tetrahedron, and zero on the other shapes.
    IsSimplex,
    Normal(usize),
    /// A component of the vector that joins the middles of two opposite sides.
    Axis {
        row: usize,
        column: usize,
    },
    Varying(Varying),
}

impl Symbol {
    pub fn of(source: Source) -> Self {
        Self::derivative_of(source, Derivative::NONE)
    }

    pub fn derivative_of(source: Source, derivative: Derivative) -> Self {
        Self::Varying(Varying { source, derivative, at_centre: false })
    }

    pub fn field(self) -> Option<(Role, usize)> {
        match self {
            Self::Varying(Varying { source: Source::Field(role, field), .. }) => Some((role, field)),
            _ => None,
        }
    }

    pub fn role(self) -> Option<Role> {
        self.field().map(|(role, _)| role)
    }

    /// The same derivative of the same field, in another role. Any other symbol is unchanged.
    pub fn in_role(self, role: Role) -> Self {
        match self {
            Self::Varying(varying @ Varying { source: Source::Field(_, field), .. }) => {
                Self::Varying(Varying { source: Source::Field(role, field), ..varying })
            }
            other => other,
        }
    }

    /// Whether it changes when the solver changes the new values of the unknowns.
    pub fn is_unknown(self) -> bool {
        matches!(self.role(), Some(Role::Value | Role::Rate | Role::New))
    }

    /// Whether it tells of the mesh or the step, and so has no place in a differential equation.
    pub fn is_of_discretisation(self) -> bool {
        match self {
            Self::Step | Self::Diameter | Self::Volume | Self::IsSimplex | Self::Axis { .. } => true,
            Self::Varying(Varying { source, at_centre, .. }) => {
                at_centre || matches!(source, Source::Local(_) | Source::Corner(_))
            }
            Self::Named(_) | Self::Time | Self::Normal(_) => false,
        }
    }

    pub fn derivative_order(self) -> usize {
        if let Self::Varying(varying) = self { varying.derivative.order() } else { 0 }
    }
}
