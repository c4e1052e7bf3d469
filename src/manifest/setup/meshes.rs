//! The meshes of an experiment, and their nodes. Runs that have the same share one copy.

use std::cell::RefCell;
use std::collections::HashMap;
use std::sync::Arc;

use crate::engine::mesh::{Mesh, MeshError};
use crate::engine::plane::PlaneMesh;
use crate::engine::space::{Space, refine};
use crate::limits::{CELLS, memory_shortage};
use crate::manifest::yaml::{Checked, Place};

/// What a method asks of its mesh.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Need {
    /// The highest order of its elements. At order 1, curved edges are taken as straight.
    pub order: usize,
    pub quadrilaterals: bool,
}

#[derive(Default)]
pub struct Meshes {
    by_recipe: RefCell<HashMap<String, Arc<Mesh>>>,
    /// These two are by the address of what they are made from, which the map before keeps alive.
    spaces: RefCell<HashMap<(*const Mesh, usize), Arc<Space>>>,
    drawings: RefCell<HashMap<*const Space, Arc<PlaneMesh>>>,
    /// The first-order cells that all of them amount to.
    spent: RefCell<f64>,
}

impl Need {
    pub fn of_order(order: usize) -> Self {
        Self { order, quadrilaterals: false }
    }

    /// How many first-order cells each cell becomes.
    pub fn growth(self, dimension: usize, has_triangles: bool) -> f64 {
        if self.quadrilaterals && has_triangles && dimension == 2 {
            4.0
        } else {
            self.order.pow(dimension as u32) as f64
        }
    }
}

impl Meshes {
    /// Refuses so many more cells, before they are built, if they pass the limit.
    pub fn afford(&self, cells: f64, place: Place) -> Checked {
        let message =
            format!("the manifest's meshes pass the limit of {CELLS} cells, counting each k times each way at order k");
        place.require(
            *self.spent.borrow() + cells <= CELLS as f64,
            message,
            "use fewer cells, or fewer different meshes",
        )
    }

    /// Refuses to build so many cells if they would not fit in the memory, with their nodes.
    pub fn check_room(cells: f64, dimension: usize, place: Place) -> Checked {
        /// Measured at the peak of building quadrilaterals and hexahedra, which take the most.
        const BYTES_PER_CELL: [f64; 3] = [250.0, 400.0, 600.0];
        let shortage = memory_shortage("building the mesh", cells * BYTES_PER_CELL[dimension - 1]);
        let remedy = "use fewer cells, or a lower order; REPROFLOW_MEMORY sets the limit in GiB";
        shortage.map_or(Ok(()), |shortage| Err(place.fault(shortage, remedy)))
    }

    pub fn get_or_build(&self, recipe: String, build: impl FnOnce() -> Checked<Mesh>) -> Checked<Arc<Mesh>> {
        if let Some(known) = self.by_recipe.borrow().get(&recipe) {
            return Ok(known.clone());
        }
        let mesh = Arc::new(build()?);
        self.by_recipe.borrow_mut().insert(recipe, mesh.clone());
        Ok(mesh)
    }

    /// A mesh made from another, which must be one of these.
    pub fn derived(
        &self,
        from: &Arc<Mesh>,
        recipe: impl std::fmt::Debug,
        place: Place,
        build: impl FnOnce() -> Result<Mesh, MeshError>,
    ) -> Checked<Arc<Mesh>> {
        self.get_or_build(format!("{:p} {recipe:?}", Arc::as_ptr(from)), || {
            build().map_err(|cause| folded(cause, place))
        })
    }

    pub fn space(&self, mesh: &Arc<Mesh>, order: usize) -> Arc<Space> {
        let mut spaces = self.spaces.borrow_mut();
        spaces.entry((Arc::as_ptr(mesh), order)).or_insert_with(|| Arc::new(Space::new(mesh, order))).clone()
    }

    /// The nodes of the highest order, on the mesh as the method needs it.
    pub fn fitted(&self, mesh: &Arc<Mesh>, need: Need, place: Place) -> Checked<Arc<Space>> {
        let has_triangles = mesh.shapes().iter().any(|shape| shape.is_simplex());
        let mesh = if need.quadrilaterals && has_triangles {
            self.derived(mesh, "quadrilaterals", place, || refine::quadrilaterals(mesh))?
        } else if need.order == 1 && !mesh.curved.is_empty() {
            self.derived(mesh, "straight", place, || Ok(Mesh { curved: Default::default(), ..Mesh::clone(mesh) }))?
        } else {
            mesh.clone()
        };
        if !self.spaces.borrow().contains_key(&(Arc::as_ptr(&mesh), need.order)) {
            let cells = mesh.cells.len() as f64 * need.growth(mesh.dimension(), false);
            self.afford(cells, place)?;
            *self.spent.borrow_mut() += cells;
            mesh.check_curves().map_err(|cause| folded(cause, place))?;
        }
        Ok(self.space(&mesh, need.order))
    }

    pub fn drawing(&self, space: &Arc<Space>) -> Arc<PlaneMesh> {
        self.drawings.borrow_mut().entry(Arc::as_ptr(space)).or_insert_with(|| Arc::new(PlaneMesh::new(space))).clone()
    }
}

pub fn folded(cause: MeshError, place: Place) -> crate::manifest::yaml::Fault {
    place.fault(cause.to_string(), "a curved side crosses its cell: mesh that part more finely")
}
