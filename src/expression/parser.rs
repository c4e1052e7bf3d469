//! Precedence climbing, with the conventions of mathematics: `-x^2` is `-(x^2)` and `^` groups to the right.

use super::operation::{Binary, Operation, functions};
use super::{Binding, Expression, ExpressionError};
use crate::limits::{EXPRESSION_DEPTH, EXPRESSION_TERMS};
use crate::wording::suggest;

const NOT: u8 = 3;
const COMPARISON: u8 = 4;
const SIGN: u8 = 7;

/// Longer symbols come first, so that `<=` is not read as `<`.
const INFIX: [(&str, Binary, u8); 13] = [
    ("or", Binary::Or, 1),
    ("and", Binary::And, 2),
    ("<=", Binary::AtMost, COMPARISON),
    (">=", Binary::AtLeast, COMPARISON),
    ("==", Binary::Equal, COMPARISON),
    ("!=", Binary::Unequal, COMPARISON),
    ("<", Binary::Less, COMPARISON),
    (">", Binary::Greater, COMPARISON),
    ("+", Binary::Add, 5),
    ("-", Binary::Subtract, 5),
    ("*", Binary::Multiply, 6),
    ("/", Binary::Divide, 6),
    ("^", Binary::Power, 8),
];

type Parsed<T = ()> = Result<T, ExpressionError>;

struct Parser<'a> {
    rest: &'a str,
    lookup: &'a mut dyn FnMut(&str) -> Option<Binding>,
    output: Expression,
    depth: usize,
}

pub fn parse(text: &str, lookup: &mut dyn FnMut(&str) -> Option<Binding>) -> Parsed<Expression> {
    let mut parser = Parser { rest: text.trim_start(), lookup, output: Expression::default(), depth: 0 };
    parser.expression(0)?;
    if parser.rest.is_empty() { Ok(parser.output) } else { Err(parser.unexpected()) }
}

fn malformed(problem: impl Into<String>, remedy: impl Into<String>) -> ExpressionError {
    ExpressionError::Malformed { problem: problem.into(), remedy: remedy.into() }
}

fn is_name_character(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

impl<'a> Parser<'a> {
    fn advance(&mut self, bytes: usize) -> &'a str {
        let (taken, rest) = self.rest.split_at(bytes);
        self.rest = rest.trim_start();
        taken
    }

    fn sees(&self, symbol: &str) -> bool {
        let is_word = symbol.starts_with(is_name_character);
        self.rest.strip_prefix(symbol).is_some_and(|after| !(is_word && after.starts_with(is_name_character)))
    }

    fn eat(&mut self, symbol: &str) -> bool {
        self.sees(symbol) && !self.advance(symbol.len()).is_empty()
    }

    fn expression(&mut self, weakest: u8) -> Parsed {
        self.depth += 1;
        if self.depth > EXPRESSION_DEPTH {
            return Err(malformed(format!("it is nested past the limit of {EXPRESSION_DEPTH}"), "simplify it"));
        }
        self.operand()?;
        let mut compared = false;
        while let Some(&(symbol, binary, strength)) = INFIX.iter().find(|(symbol, ..)| self.sees(symbol)) {
            if strength < weakest {
                break;
            }
            if strength == COMPARISON && std::mem::replace(&mut compared, true) {
                return Err(malformed("comparisons cannot be chained", "write `a < b and b < c`"));
            }
            if self.sees("**") {
                return Err(malformed("`**` is not an operator", "write a power as `a^b`"));
            }
            self.advance(symbol.len());
            self.expression(if binary == Binary::Power { SIGN } else { strength + 1 })?;
            self.output.push(Operation::Binary(binary));
        }
        self.depth -= 1;
        Ok(())
    }

    fn operand(&mut self) -> Parsed {
        if self.output.code.len() > EXPRESSION_TERMS {
            return Err(malformed(
                format!("written out, it passes the limit of {EXPRESSION_TERMS} terms"),
                "shorten it",
            ));
        }
        if self.eat("-") {
            self.expression(SIGN).map(|()| self.output.push(Operation::Negate))
        } else if self.eat("+") {
            self.expression(SIGN)
        } else if self.eat("not") {
            self.expression(NOT).map(|()| self.output.push(Operation::Not))
        } else if self.eat("(") {
            self.expression(0).and_then(|()| self.close())
        } else if self.rest.starts_with('`') {
            let end = self.rest[1..].find('`').ok_or_else(|| malformed("a backquote is not closed", "add a `"))?;
            let quoted = self.advance(end + 2);
            self.name(&quoted[1..=end])
        } else if self.rest.starts_with(|c: char| c.is_ascii_digit() || c == '.') {
            self.number()
        } else if self.rest.starts_with(is_name_character) {
            let word = self.advance(self.rest.find(|c| !is_name_character(c)).unwrap_or(self.rest.len()));
            if self.eat("(") { self.call(word) } else { self.name(word) }
        } else {
            Err(self.unexpected())
        }
    }

    fn number(&mut self) -> Parsed {
        let digits = |text: &str| text.find(|c: char| !c.is_ascii_digit() && c != '.').unwrap_or(text.len());
        let mut end = digits(self.rest);
        if let Some(exponent) = self.rest[end..].strip_prefix(['e', 'E']) {
            let unsigned = exponent.strip_prefix(['+', '-']).unwrap_or(exponent);
            if digits(unsigned) > 0 {
                end = self.rest.len() - unsigned.len() + digits(unsigned);
            }
        }
        let text = self.advance(end);
        let value = text.parse().map_err(|_| malformed(format!("`{text}` is not a number"), "write it like 1.5e-3"))?;
        self.output.push(Operation::Constant(value));
        Ok(())
    }

    fn name(&mut self, name: &str) -> Parsed {
        let binding = if name == "pi" { Some(Binding::Constant(std::f64::consts::PI)) } else { (self.lookup)(name) };
        match binding.ok_or_else(|| ExpressionError::UnknownName(name.to_owned()))? {
            Binding::Constant(value) => self.output.push(Operation::Constant(value)),
            Binding::Inline(expression) => self.output.splice(&expression),
            Binding::Variable => self.output.push_variable(name),
        }
        Ok(())
    }

    fn call(&mut self, name: &str) -> Parsed {
        let Some((_, operation)) = functions().find(|(known, _)| *known == name) else {
            let remedy = match name {
                "log" => "write `ln` or `log10`".to_owned(),
                _ => suggest(name, functions().map(|(known, _)| known)),
            };
            return Err(malformed(format!("there is no function `{name}`"), remedy));
        };
        let takes_more = matches!(operation, Operation::Binary(Binary::Min | Binary::Max | Binary::Hypot));
        self.expression(0)?;
        let mut given = 1;
        while self.eat(",") {
            if takes_more && given >= 2 {
                self.output.push(operation);
            }
            self.expression(0)?;
            given += 1;
        }
        self.close()?;
        let wanted = operation.arity();
        if given < wanted || (given > wanted && !takes_more) {
            let remedy = "separate arguments with commas, and write decimals with a point";
            return Err(malformed(format!("`{name}` takes {wanted} argument(s), not {given}"), remedy));
        }
        self.output.push(operation);
        Ok(())
    }

    fn close(&mut self) -> Parsed {
        if self.eat(")") {
            Ok(())
        } else if self.rest.is_empty() {
            let remedy =
                "close it; inside [...] or {...} a comma ends a value, so put the whole expression in double quotes";
            Err(malformed("a `(` is not closed", remedy))
        } else {
            Err(self.unexpected())
        }
    }

    fn unexpected(&self) -> ExpressionError {
        let Some(next) = self.rest.chars().next() else {
            return malformed("it ends where a value is expected", "complete the expression");
        };
        let remedy = match next {
            ',' => "write decimals with a point: 0.5, not 0,5",
            '=' => "test for equality with `==`",
            '&' | '|' | '!' => "write `and`, `or`, `not`",
            '%' => "write a percentage as a fraction: 0.03, not 3%",
            ')' => "check that the parentheses match",
            '−' | '–' => "type a plain hyphen for minus",
            _ if next == '(' || is_name_character(next) => "an operator is missing: write `2 * x`, not `2x`",
            _ => "the operators are + - * / ^ < <= > >= == != and or not",
        };
        malformed(format!("`{}` is unexpected", self.rest.chars().take(12).collect::<String>()), remedy)
    }
}
