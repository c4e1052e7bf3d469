//! The `equations` problem: any system, as its unknowns and the terms whose integrals add up to zero.

use std::sync::Arc;

use indexmap::IndexMap;
use schemars::JsonSchema;
use serde::Deserialize;

use super::explain::{self, BoundaryLine};
use super::form::FormText;
use super::scheme::SchemeSpec;
use super::site::Names;
use super::{Meshes, Posed, Site};
use crate::engine::element::HIGHEST_ORDER;
use crate::engine::form::{Spaces, Support};
use crate::engine::function::Function;
use crate::engine::models::{Freedom, sliding_freedoms};
use crate::engine::solve::{Equations, NodalData, Stepping, Unknown};
use crate::engine::space::Space;
use crate::engine::space::boundary::{Condition, Entry, Owners};
use crate::engine::{Model, Sketch};
use crate::expression::CELL_WORDS;
use crate::limits::{FIELDS, VECTOR_LENGTH};
use crate::manifest::scope::Scope;
use crate::manifest::words::{Text, Words};
use crate::manifest::yaml::{Checked, Formula, Key, Located, Node, Untyped};

const ENTRY_KEYS: [&str; 5] = ["at", "where", "term", "free", "slip"];

#[derive(Deserialize, JsonSchema)]
pub struct EquationsSpec {
    unknowns: Located<IndexMap<String, Located<Option<UnknownSpec>>>>,
    /// Names for parts of the terms, in any order.
    #[serde(rename = "let")]
    _lets: Option<Untyped>,
    /// Integrands over the cells, each linear in the test functions.
    #[serde(rename = "terms")]
    _terms: Untyped,
    /// Each entry has `at` or `where`, and gives unknowns or components their values, or has `term`, `free` or `slip`.
    #[serde(rename = "boundary")]
    _boundary: Option<Untyped>,
}

#[derive(Default, Deserialize, JsonSchema)]
struct UnknownSpec {
    /// From 0, a constant in each cell, to 4. By default 1.
    order: Key<usize>,
    /// Makes it a vector, with these names for its components.
    components: Option<Located<Vec<String>>>,
    /// Its value at t = 0 or, without `time`, where the iteration starts.
    initial: Key<Vec<Formula>>,
}

/// What an entry does to one field.
#[derive(Clone)]
enum Setting {
    Value(Function),
    /// Takes back what earlier entries gave.
    Free,
    /// The field is a component of a vector that slides along the boundary.
    Slip,
}

impl Condition for Setting {
    fn is_essential(&self) -> bool {
        !matches!(self, Self::Free)
    }
}

struct Builder<'a, 'mesh> {
    form: FormText,
    spaces: Spaces,
    site: &'a Site<'mesh>,
    /// For each field.
    settings: Vec<Vec<Entry<Setting>>>,
    sketched: Vec<Entry<Setting>>,
    lines: Vec<BoundaryLine>,
}

impl Located<EquationsSpec> {
    fn orders(&self, scope: &Scope) -> Checked<Vec<usize>> {
        let order = |spec: &Located<Option<UnknownSpec>>| {
            Ok(spec.as_ref().map_or(Ok(None), |spec| scope.bounded(&spec.order, 0..=HIGHEST_ORDER))?.unwrap_or(1))
        };
        self.unknowns.values().map(order).collect()
    }

    pub fn highest_order(&self, scope: &Scope) -> Checked<usize> {
        Ok(self.orders(scope)?.into_iter().fold(1, usize::max))
    }

    /// `node` is the map that this was read from.
    pub fn build(&self, node: &Node, scheme: &SchemeSpec, site: &Site, meshes: &Meshes) -> Checked<Posed> {
        let scope = site.scope;
        scheme.refuse_classic_keys()?;
        let (mut form, spaces) = self.declare(site, meshes)?;
        form.read_manufactured(site)?;
        let settings = vec![Vec::new(); form.words.fields.len()];
        let mut builder = Builder { form, spaces, site, settings, sketched: Vec::new(), lines: Vec::new() };
        builder.form.add_written(Some(node), scope)?;
        for entry in node.get("boundary").map_or(&[][..], Node::items) {
            builder.add_entry(entry)?;
        }
        let mut equations = builder.form.compile(builder.spaces.clone(), scheme, Stepping::Bdf2, scope)?;
        builder.form.manufacture_by_strong_form(&mut equations, site)?;
        builder.constrain(&mut equations);
        let mut initial_texts = Vec::new();
        for ((unknown, _), spec) in builder.form.unknowns.iter().zip(self.unknowns.values()) {
            let given = spec.as_ref().and_then(|spec| scope.take(&spec.initial));
            let nodes = &builder.spaces.of_field[unknown.fields.start].nodes;
            equations.initial.extend(match given {
                Some(given) => values(given, unknown.fields.len(), site, nodes)?,
                None => vec![Function::ZERO; unknown.fields.len()],
            });
            initial_texts.push(given.map(|given| Text::of_vector(given, given.place)));
        }
        let Builder { form, spaces, sketched, lines, .. } = builder;
        let entries = node.get("boundary").map_or(&[][..], Node::items);
        super::symmetry::refuse_conditions_on_seam(site.mesh, &Owners::new(site.space, &sketched), |entry| {
            entries[entry].place
        })?;
        let text = explain::equations(&form, &spaces, &initial_texts, &lines, scope);
        let explanation = explain::written(&equations, text, site.end.is_some());
        let labels = lines.iter().map(|line| line.label(&form.words, scope)).collect();
        let owners = Box::new(move |space: &_| Owners::new(space, &sketched));
        let sketch = Sketch {
            owners,
            unnamed: super::symmetry::unnamed(site.mesh, "natural"),
            velocity: None,
            initial: equations.initial[0].clone(),
        };
        Ok(Posed {
            model: Model::Written(equations),
            words: form.words,
            spaces,
            sketch,
            labels,
            explanation,
            outlets: Vec::new(),
            notes: Vec::new(),
        })
    }

    fn declare(&self, site: &Site, meshes: &Meshes) -> Checked<(FormText, Spaces)> {
        let mut words = Words::default();
        let mut unknowns = Vec::new();
        let mut of_field: Vec<Arc<Space>> = Vec::new();
        for ((name, spec), order) in self.unknowns.iter().zip(self.orders(site.scope)?) {
            let components = spec.as_ref().and_then(|spec| site.scope.take(&spec.components));
            let start = words.fields.len();
            for own in components.iter().flat_map(|list| list.iter()).chain([name]) {
                let is_word =
                    own.starts_with(char::is_alphabetic) && own.chars().all(|c| c.is_alphanumeric() || c == '_');
                let is_taken = site.scope.is_reserved(own)
                    || [&ENTRY_KEYS[..], &CELL_WORDS, &["z", "dt", "corrections"]].concat().contains(&own.as_str())
                    || words.fields.contains(own)
                    || words.vectors.contains_key(own);
                let remedy = "choose another, of letters, digits and _";
                spec.place.require(is_word && !is_taken, format!("an unknown cannot be named `{own}`"), remedy)?;
                let is_shadowed = site.scope.version < 2 && site.scope.definition(own).is_some();
                spec.place.require(
                    !is_shadowed,
                    format!("`{own}` is both an unknown and a parameter or function"),
                    "rename one",
                )?;
                if components.is_none() || !std::ptr::eq(own, name) {
                    words.fields.push(own.clone());
                }
            }
            if let Some(list) = components {
                let message = format!("a vector has 1 to {VECTOR_LENGTH} components");
                list.place.require(
                    (1..=VECTOR_LENGTH).contains(&list.len()),
                    message,
                    "list their names, like [u, v]",
                )?;
                words.vectors.insert(name.clone(), start..words.fields.len());
            }
            of_field.resize(words.fields.len(), meshes.space(&site.space.mesh, order));
            unknowns.push((Unknown { name: name.clone(), fields: start..words.fields.len() }, spec.place));
        }
        let message = format!("the unknowns must have 1 to {FIELDS} components in all");
        self.unknowns.place.require(
            (1..=FIELDS).contains(&words.fields.len()),
            message,
            "declare them like `phi: { order: 2 }`",
        )?;
        words.setting = site.mesh.setting(site.end.is_some(), words.fields.len());
        Ok((FormText::new(words, unknowns), Spaces { highest: site.space.clone(), of_field }))
    }
}

/// Data for so many components.
fn values(
    given: &Located<Vec<Formula>>,
    count: usize,
    site: &Site,
    points: &[crate::engine::element::Position],
) -> Checked<Vec<Function>> {
    let components = site.components(given, points)?;
    let remedy = "give one for each, and put an expression that holds a comma in double quotes";
    given.place.require(
        components.len() == count,
        format!("this needs {count} value(s), not {}", components.len()),
        remedy,
    )?;
    Ok(components)
}

impl Builder<'_, '_> {
    fn fields_named(&self, name: &str) -> Option<std::ops::Range<usize>> {
        let Words { fields, vectors, .. } = &self.form.words;
        vectors
            .get(name)
            .cloned()
            .or_else(|| fields.iter().position(|field| field == name).map(|field| field..field + 1))
    }

    fn add_entry(&mut self, node: &Node) -> Checked {
        let scope = self.site.scope;
        node.named("a boundary entry")?;
        let Words { fields, vectors, .. } = &self.form.words;
        let names: Vec<String> = vectors.keys().chain(fields).cloned().collect();
        let known: Vec<&str> = ENTRY_KEYS.into_iter().chain(names.iter().map(String::as_str)).collect();
        node.check_keys(&known)?;
        let at: Option<Names> = node.get("at").map(|at| at.read("at", scope)).transpose()?;
        let filter: Option<Formula> = node.get("where").map(|filter| filter.read("where", scope)).transpose()?;
        let (at, filter) = (at.as_ref(), filter.as_ref());
        let mut line = BoundaryLine::new(at, filter);
        let mut actions = node
            .entries()
            .iter()
            .filter(|entry| !["at", "where"].contains(&entry.key.as_str()) && !entry.node.is_null())
            .peekable();
        node.place.require(
            actions.peek().is_some(),
            "the boundary entry is incomplete",
            "give an unknown its value, or add `term`",
        )?;
        for action in actions {
            let key = action.key.as_str();
            if key == "term" {
                let region = self.site.facet_region("a term", at, filter, node.place)?;
                let text = Text::Written(action.node.formula(key, scope)?);
                self.form.add_term("boundary", text.clone(), Support::Facets(region.boundary_facets(self.site.space)));
                line.term = Some(text);
                continue;
            }
            let is_value = key != "free" && key != "slip";
            let name: String = if is_value { key.to_owned() } else { action.node.read(key, scope)? };
            let unknown = || {
                action.node.place.fault(format!("there is no unknown `{name}`"), crate::wording::suggest(&name, &names))
            };
            let fields = self.fields_named(&name).ok_or_else(unknown)?;
            let space = self.spaces.of_field[fields.start].clone();
            let own = Site::new(&space, scope, self.site.end);
            let region = if is_value {
                own.region(at, filter, node.place)?
            } else {
                own.facet_region(&format!("`{key}`"), at, filter, node.place)?
            };
            let settings = if is_value {
                let remedy = "widen the condition; an unknown of order 0 has no nodes on the boundary, so use a `term`";
                action.place.require(!region.nodes.is_empty(), format!("this selects no node of `{name}`"), remedy)?;
                let given: Located<Vec<Formula>> = action.node.read(key, scope)?;
                line.values.push((name, Text::of_vector(&given, given.place)));
                values(&given, fields.len(), &own, &own.nodes(&region))?.into_iter().map(Setting::Value).collect()
            } else {
                let can_slide = fields.len() == self.site.mesh.dimension() && space.order > 0;
                let remedy = "name a vector that has one component for each axis";
                action.node.place.require(key == "free" || can_slide, format!("`{name}` cannot slip"), remedy)?;
                line.values.push((key.to_owned(), Text::BuiltIn(name)));
                vec![if key == "free" { Setting::Free } else { Setting::Slip }; fields.len()]
            };
            for (field, condition) in fields.zip(settings) {
                self.settings[field].push(Entry { region: region.clone(), condition });
            }
        }
        // The sketch shows every entry, at the nodes of the highest order.
        let region = self.site.region(at, filter, node.place).unwrap_or_default();
        self.sketched.push(Entry { region, condition: Setting::Slip });
        self.lines.push(line);
        Ok(())
    }

    fn constrain(&self, equations: &mut Equations) {
        let offsets = equations.form.offsets();
        let owners: Vec<Owners> = self
            .settings
            .iter()
            .zip(&self.spaces.of_field)
            .map(|(entries, space)| Owners::new(space, entries))
            .collect();
        for (field, entries) in self.settings.iter().enumerate() {
            let mut of_node = owners[field].of_node.clone();
            // A slipping node would leak through the wall that it meets.
            let space = &self.spaces.of_field[field];
            for (&facet, &owner) in space.mesh.boundary.iter().zip(&owners[field].of_facet) {
                if owner.is_some_and(|entry| matches!(entries[entry].condition, Setting::Value(_))) {
                    for node in space.facet_nodes(facet) {
                        if of_node[node].is_some_and(|entry| matches!(entries[entry].condition, Setting::Slip)) {
                            of_node[node] = owner;
                        }
                    }
                }
            }
            for (index, entry) in entries.iter().enumerate() {
                let nodes: Vec<usize> = (0..of_node.len()).filter(|&node| of_node[node] == Some(index)).collect();
                match &entry.condition {
                    Setting::Value(value) if !nodes.is_empty() => {
                        equations.given.push(NodalData { field, nodes, value: value.clone() })
                    }
                    _ => {}
                }
            }
        }
        for fields in self.form.words.vectors.values() {
            let (space, entries) = (&self.spaces.of_field[fields.start], &self.settings[fields.start]);
            let slips =
                |owner: Option<usize>| owner.is_some_and(|entry| matches!(entries[entry].condition, Setting::Slip));
            let given = equations.given.iter().filter(|given| fields.contains(&given.field));
            let is_given: rustc_hash::FxHashSet<usize> = given.flat_map(|given| given.nodes.iter().copied()).collect();
            let facets = owners[fields.start].facets_where(space, slips);
            equations.remove_wall_reaction(fields.clone(), &facets);
            let freedoms = sliding_freedoms(space, &facets);
            for (node, freedom) in freedoms.into_iter().filter(|(node, _)| !is_given.contains(node)) {
                if freedom == Freedom::Fixed {
                    equations.given.extend(fields.clone().map(|field| NodalData {
                        field,
                        nodes: vec![node],
                        value: Function::ZERO,
                    }));
                } else {
                    let components = fields.clone().map(|field| offsets[field] + node).collect();
                    equations.restrictions.slide(components, freedom.directions(fields.len()));
                }
            }
        }
    }
}
