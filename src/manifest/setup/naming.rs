//! The names under which another solver's arrays become fields.

use indexmap::IndexMap;

use crate::import::vtk::Field;
use crate::manifest::scope::Scope;
use crate::manifest::yaml::{Checked, Entry, Located, Node};
use crate::wording::suggest;

const VELOCITY: [&str; 3] = ["u", "v", "w"];

/// A component of one of the file's arrays.
#[derive(Clone)]
pub struct Choice {
    pub array: String,
    pub component: usize,
}

/// The fields in their order, and the vectors that they make up.
#[derive(Default)]
pub struct Naming {
    pub fields: IndexMap<String, Choice>,
    /// Each with its components' names.
    pub vectors: Vec<(String, Vec<String>)>,
    /// Second names for the parts of a tensor, by their position, each with the first.
    pub aliases: Vec<(String, String)>,
}

impl Naming {
    /// Those that `listed` gives or, without it, every array under its own name.
    pub fn new(
        listed: Option<&Node>,
        known: &IndexMap<String, Field>,
        dimension: usize,
        scope: &Scope,
    ) -> Checked<Self> {
        let mut naming = Self::default();
        match listed {
            Some(listed) => {
                listed.named("fields")?.iter().try_for_each(|entry| naming.add_listed(entry, known, scope))?
            }
            None => {
                // A vector named `velocity` comes last, so that its parts give way to any arrays named u, v or w.
                let (velocity, others): (Vec<_>, Vec<_>) = known.iter().partition(|(name, _)| *name == "velocity");
                for (name, field) in others.into_iter().chain(velocity) {
                    naming.add_array(name, name, field);
                }
            }
        }
        naming.gather_velocity(dimension);
        Ok(naming)
    }

    fn add_array(&mut self, name: &str, array: &str, field: &Field) {
        let is_velocity = name == "velocity" && (2..=3).contains(&field.array.components);
        let is_free = is_velocity && VELOCITY.iter().all(|own| !self.fields.contains_key(*own));
        let parts = if is_free {
            VELOCITY[..field.array.components].iter().map(|&own| own.to_owned()).collect()
        } else {
            field.array.part_names(name)
        };
        for (component, part) in parts.iter().enumerate() {
            self.fields.entry(part.clone()).or_insert(Choice { array: array.to_owned(), component });
        }
        if parts.len() > 3 {
            let positional = field.array.positional_names(name).into_iter().zip(parts.iter().cloned());
            self.aliases.extend(positional.filter(|(alias, _)| !parts.contains(alias)));
        }
        self.vectors.extend((2..=3).contains(&parts.len()).then(|| (name.to_owned(), parts)));
    }

    fn add_listed(
        &mut self,
        Entry { key: name, place, node }: &Entry,
        known: &IndexMap<String, Field>,
        scope: &Scope,
    ) -> Checked {
        place.require(
            !scope.is_reserved(name) && !["z", "dt"].contains(&name.as_str()),
            format!("a field cannot be named `{name}`"),
            "choose another name",
        )?;
        let wanted: Located<String> = node.read(name, scope)?;
        if let Some(field) = known.get(&wanted.value) {
            self.add_array(name, &wanted, field);
            return Ok(());
        }
        let parts = || {
            known.iter().flat_map(|(array, field)| {
                field.array.part_names(array).into_iter().enumerate().map(move |part| (array, part))
            })
        };
        let by_position = || {
            parts().find(|(array, (component, _))| {
                known[*array].array.positional_names(array)[*component] == wanted.value
                    || format!("{array}.{component}") == wanted.value
            })
        };
        let found = parts().find(|(_, (_, part))| *part == wanted.value).or_else(by_position);
        let unknown = || {
            wanted.fault(
                format!("the file has no array `{}`", wanted.value),
                suggest(&wanted, parts().map(|(_, (_, part))| part)),
            )
        };
        let (array, (component, _)) = found.ok_or_else(unknown)?;
        self.fields.insert(name.clone(), Choice { array: array.clone(), component });
        Ok(())
    }

    /// Fields named u, v and w make up `velocity`, as in a flow of ours.
    fn gather_velocity(&mut self, dimension: usize) {
        let parts: Vec<String> = VELOCITY[..dimension].iter().map(|&own| own.to_owned()).collect();
        let is_taken = self.fields.contains_key("velocity") || self.vectors.iter().any(|(name, _)| name == "velocity");
        if !is_taken && dimension > 1 && parts.iter().all(|part| self.fields.contains_key(part)) {
            self.fields.sort_by_cached_key(|name, _| parts.iter().position(|part| part == name).unwrap_or(dimension));
            self.vectors.push(("velocity".to_owned(), parts));
        }
    }
}
