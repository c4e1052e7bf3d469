//! Gives each name in an expression its meaning, and refuses one that could have two.

use super::*;

impl<'a> InFrame<'_, 'a> {
    /// The problem's words, where this text may use them.
    fn words(&self) -> Option<&'a Words> {
        self.reader.context.words
    }

    fn sees_lets(&self) -> bool {
        self.frame.author != Author::Data && !self.frame.is_function
    }

    fn symbol(&mut self, name: &str, symbol: Symbol) -> Tensor {
        self.reader.mentioned.insert(name.to_owned());
        Tensor::scalar(self.reader.graph.symbol(symbol))
    }

    fn variable(&mut self, name: &str) -> Tensor {
        self.reader.mentioned.insert(name.to_owned());
        Tensor::scalar(self.reader.graph.named(name))
    }

    fn defined(&mut self, name: &str, text: &'a Text) -> Result<Tensor, Trouble> {
        if let Text::Written(formula) = text {
            self.reader.root.mark_used(formula.place);
        }
        self.reader.once((name.to_owned(), Author::Scheme, text.place()), |reader| Ok(reader.text(text)?))
    }

    /// A parameter or a function.
    fn own(&mut self, name: &str, definition: &'a Definition) -> Result<Tensor, Trouble> {
        let Frame { scope, author, is_function, .. } = self.frame;
        scope.consult(name, !is_function)?;
        if definition.is_parameter {
            let value = scope.parameter(name)?;
            return Ok(Tensor::scalar(self.reader.graph.constant(value)));
        }
        let Definition { formula, tree, .. } = definition;
        let frame = Frame { author, is_function: true, scope, formula: Some(formula) };
        self.reader.once((name.to_owned(), author, Some(formula.place)), |reader| {
            let value = lower(tree, &mut InFrame { reader, frame }).map_err(|trouble| match trouble {
                Trouble::Here(mistake) => Trouble::Placed(formula.mistake(mistake)),
                other => other,
            })?;
            match value.entries.iter().filter_map(|&entry| reader.graph.as_constant(entry)).find(|own| !own.is_finite())
            {
                Some(value) => Err(formula.fault(format!("`{name}` is {value}"), "give it a finite value").into()),
                None => Ok(value),
            }
        })
    }

    /// A field, a coordinate, or a word of the terms.
    fn word(&mut self, name: &str) -> Result<Option<Tensor>, Trouble> {
        let (dimension, setting) = (self.reader.context.dimension, self.setting());
        // On a line, y is zero.
        if let Some(axis) =
            AXES.iter().position(|own| *own == name).filter(|&axis| dimension > 0 && axis < dimension.max(2))
        {
            return Ok(Some(self.symbol(name, Symbol::of(Source::Position(axis)))));
        }
        if name == "t" && dimension > 0 {
            return Ok(Some(self.symbol(name, Symbol::Time)));
        }
        let Some(words) = self.words() else {
            let is_identity = name == "identity" && dimension > 0;
            return Ok(if is_identity { cell_word(name, &mut self.reader.graph, setting) } else { None });
        };
        let as_field = words.fields.iter().position(|field| field == name).map(|field| (field..field + 1, false));
        if let Some((fields, is_vector)) = as_field.or_else(|| Some((words.vectors.get(name)?.clone(), true))) {
            if self.reader.context.is_term && fields.start >= words.setting.tested_fields {
                return Ok(None);
            }
            self.reader.mentioned.extend(words.fields[fields.clone()].iter().cloned());
            return Ok(Some(field_tensor(&mut self.reader.graph, fields, is_vector)));
        }
        if let Some(text) = words.of_problem.get(name).filter(|_| self.frame.author != Author::Data) {
            return self.defined(name, text).map(Some);
        }
        if name == "dt" && words.setting.is_transient {
            return Ok(Some(self.symbol(name, Symbol::Step)));
        }
        if let Some(formula) = self.frame.formula.filter(|_| name == "metric" && setting.has_simplices) {
            let message =
                "on triangles and tetrahedra, `metric` depends on the order in which a cell lists its corners";
            let remedy = format!("write `{INVARIANT_METRIC}`, which does not; on a regular cell it is 4 / side^2");
            self.reader.root.warn(formula.fault(message, remedy));
        }
        let graph = &mut self.reader.graph;
        Ok(if name == "dt" {
            Some(Tensor::scalar(graph.constant(f64::INFINITY)))
        } else {
            cell_word(name, graph, setting)
        })
    }

    /// What else than the user's parameter, function, column or measure a name could mean here.
    fn rival(&mut self, name: &str) -> Result<Option<Tensor>, Trouble> {
        let mentioned = self.reader.mentioned.clone();
        let own_let =
            self.words().and_then(|words| words.lets.get(name)).filter(|own| self.sees_lets() && !own.is_foreign);
        let rival = match own_let {
            Some(own) => Some(self.defined(name, &own.text)?),
            None if name == "dt"
                && self.reader.context.first.iter().chain(self.reader.context.last).any(|own| *own == name) =>
            {
                Some(self.variable(name))
            }
            None if name == INVARIANT_METRIC => None,
            None => self.word(name)?,
        };
        self.reader.mentioned = mentioned;
        Ok(rival)
    }

    /// Version 2 refuses a name that has two meanings, unless they come to the same.
    fn refuse_rival(&mut self, name: &str, at: usize, value: &Tensor, kind: &str) -> Result<(), Trouble> {
        if self.frame.scope.version < 2 || self.rival(name)?.is_none_or(|rival| rival == *value) {
            return Ok(());
        }
        let problem =
            format!("`{name}` is both your {kind} and a field or a word of the terms, and either could be meant here");
        Err(Mistake::new(at, problem, format!("rename the {kind}")).into())
    }

    /// In a measure of version 1, the fields of the first release hide a parameter, but not inside a function.
    fn first_release_field(&mut self, name: &str, at: usize) -> Result<Option<Tensor>, Trouble> {
        let is_field = self.words().is_some_and(|words| words.fields.iter().any(|field| field == name));
        let is_old = name == "phi" || PlaneField::NAMES.contains(&name);
        if self.frame.scope.version > 1 || self.frame.author != Author::Measure || !is_field || !is_old {
            return Ok(None);
        }
        if let Some(formula) = self.frame.formula {
            let meaning = if self.frame.is_function { "the parameter" } else { "the field" };
            let message = format!("`{name}` is both a parameter and a field, and here it means {meaning}");
            self.reader.root.warn(formula.fault(message, "rename the parameter").pointing_at(formula, at));
        }
        if self.frame.is_function { Ok(None) } else { self.word(name) }
    }

    fn unknown(&self, name: &str, at: usize) -> Trouble {
        let Context { first, last, dimension, words, is_term, .. } = self.reader.context;
        let is_elsewhere = ["x", "y", "z", "t", "phi"].contains(&name)
            || PlaneField::NAMES.contains(&name)
            || CELL_WORDS.contains(&name);
        if is_elsewhere && self.frame.is_function {
            return Trouble::Unavailable(name.to_owned());
        }
        let mut known: Vec<&str> = self.frame.scope.names().chain(first.iter().chain(last).copied()).collect();
        known.extend(AXES[..dimension].iter().copied().chain((dimension > 0).then_some("t")));
        if let Some(words) = words {
            known.extend(
                words.fields[..if is_term { words.setting.tested_fields } else { words.fields.len() }]
                    .iter()
                    .map(String::as_str),
            );
            known.extend(words.vectors.keys().map(String::as_str));
            if self.sees_lets() {
                known.extend(
                    words
                        .lets
                        .iter()
                        .filter(|(_, own)| !own.is_foreign || self.frame.author == Author::Scheme)
                        .map(|(name, _)| name.as_str()),
                );
                known.extend(words.of_problem.keys().map(String::as_str).filter(|name| !name.starts_with('#')));
                known.extend(CELL_WORDS.into_iter().chain(["dt", INVARIANT_METRIC]));
            }
        }
        known.push("pi");
        let known: Vec<&str> = known.into_iter().collect::<IndexSet<_>>().into_iter().collect();
        let text = self.frame.formula.map_or("", |formula| formula.trim());
        let hyphenated =
            known.iter().find(|known| known.contains('-') && known.starts_with(name) && text.contains(**known));
        let is_whole_name = text.contains(['-', '_']) && !text.contains(' ') && nearest(text, &known).is_some();
        let remedy = match hyphenated {
            Some(whole) => format!("write a name with a hyphen in backquotes: `{whole}`"),
            None if is_elsewhere && (words.is_none() || name == "z") => format!("this value cannot depend on {name}"),
            None if is_elsewhere => format!("this problem has no `{name}` here; {}", suggest(name, &known)),
            None => suggest(if is_whole_name { text } else { name }, &known),
        };
        Mistake::new(at, format!("unknown name `{name}`"), remedy).into()
    }
}

impl Names for InFrame<'_, '_> {
    type Error = Trouble;

    fn graph(&mut self) -> &mut Graph {
        &mut self.reader.graph
    }

    fn setting(&self) -> Setting {
        let Context { dimension, words, is_term, is_axisymmetric, .. } = self.reader.context;
        match words {
            Some(words) if is_term && self.frame.author != Author::Data => words.setting,
            Some(words) => Setting { tested_fields: 0, ..words.setting },
            None => Setting { dimension, is_axisymmetric, ..Setting::default() },
        }
    }

    fn manufactured(&mut self) -> Result<Vec<Option<Id>>, Trouble> {
        let Some(words) = self.words().filter(|words| !words.manufactured.is_empty()) else { return Ok(Vec::new()) };
        let mut of_field = |name: &String| match words.manufactured.get(name) {
            Some((text, component)) => Ok(Some(self.reader.text(text)?.entries[*component])),
            None => Ok(None),
        };
        words.fields.iter().map(&mut of_field).collect()
    }

    fn resolve(&mut self, name: &str, at: usize) -> Result<Tensor, Trouble> {
        let Frame { author, is_function, scope, .. } = self.frame;
        let Context { first, last, .. } = self.reader.context;
        let as_let = self.words().and_then(|words| words.lets.get(name)).filter(|_| self.sees_lets());
        let definition = scope.definition(name).filter(|_| author != Author::BuiltIn);
        let sees_variables = author == Author::Measure;

        if let Some(own) = as_let.filter(|own| author != Author::Measure && (!own.is_foreign || definition.is_none())) {
            return self.defined(name, &own.text);
        }
        if sees_variables && first.contains(&name) && !(is_function && definition.is_some()) {
            let value = self.variable(name);
            if definition.is_some() && name == "dt" && scope.version > 1 {
                let problem = "`dt` is both your parameter and the step, and either could be meant here";
                return Err(Mistake::new(at, problem, "rename the parameter").into());
            }
            return Ok(value);
        }
        if let Some(definition) = definition {
            if let Some(field) = self.first_release_field(name, at)? {
                return Ok(field);
            }
            let value = self.own(name, definition)?;
            self.refuse_rival(name, at, &value, if definition.is_parameter { "parameter" } else { "function" })?;
            return Ok(value);
        }
        let is_field = self.words().is_some_and(|words| words.fields.iter().any(|field| field == name));
        if sees_variables && last.contains(&name) && !is_field && !(name == "t" && self.reader.context.dimension > 0) {
            let value = self.variable(name);
            self.refuse_rival(name, at, &value, "column or measure")?;
            return Ok(value);
        }
        match as_let {
            Some(own) => self.defined(name, &own.text),
            None => self.word(name)?.ok_or_else(|| self.unknown(name, at)),
        }
    }
}
