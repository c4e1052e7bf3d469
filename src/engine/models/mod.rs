//! The built-in problems: what their boundary conditions mean, and their equations as text in the users' own language.

pub mod flow;
pub mod forms;
mod levelled;
pub mod manufactured;
mod net_flux;
pub mod projection;
mod sliding;
pub mod splitting;
mod stream_function;
pub mod transport;
mod walls;
pub mod written_flow;

pub use levelled::Levelled;
pub use net_flux::check_net_flux;
pub use sliding::{Freedom, sliding_freedoms};
pub use walls::Walls;
