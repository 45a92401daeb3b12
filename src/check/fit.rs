//! Whether a record holds what its layout says, with no struct decoded.

use std::ops::Range;

use super::checker::{Checker, Spot};
use super::fix::Remedy;
use super::{Rule, Severity};
use crate::error::{EntityId, Error, WarningKind};
use crate::layout::{
    Code, EntityLayout, Expr, FieldDefault, FormRule, Group, Layout, Payload, Scope, Site, Tail,
    Visit, Walker,
};
use crate::record::{Params, Value};

/// The codes that the standard leaves to implementors.
const PRIVATE_CODES: Range<i64> = 5001..10_000;
/// The standard leaves the first two lists open, and the third has a rule of its own.
const UNLISTED_CODES: [&str; 3] = ["AttributeList", "GroupKind", "BooleanItem"];

pub(super) fn check(checker: &mut Checker<'_>, scope: &mut Scope) {
    let (Some(layout), record) = (checker.layout(), checker.record()) else { return };
    let params = record.params;
    let mut fit = Fit { checker, layout, params, first_missing: None };
    let outcome = Walker::entity(layout, record.directory.form, params, scope, &mut fit);
    let first_missing = fit.first_missing;
    match (outcome, first_missing) {
        _ if checker.is_unfit[checker.index] => {}
        (Err(error), _) => checker.misfit(&error),
        (Ok(_), Some((at, field))) => short(checker, at, field),
        (Ok(end), None) => surplus(checker, params, end),
    }
}

impl Checker<'_> {
    pub(super) fn misfit(&mut self, error: &Error) {
        let at = error.parameter().and_then(|number| number.checked_sub(1));
        let spot = at.map_or(Spot::Whole, |at| Spot::Parameter(at, ""));
        let field = error.field().map_or(String::new(), |field| format!(" in {field}"));
        self.unfit(spot, &format!("{}{field}", error.message()));
    }

    /// One misfit shifts or spoils the rest, so only the first is reported.
    fn unfit(&mut self, spot: Spot, fault: &str) {
        if !std::mem::replace(&mut self.is_unfit[self.index], true) {
            let message = format!("{fault}; correct it, or export it again");
            self.flag(Rule::Mismatch, self.gravity(), spot, message);
        }
    }
}

fn short(checker: &mut Checker<'_>, at: usize, field: &'static str) {
    let message = "the record ends before this field, and some importers then drop the entity; write every field";
    checker.warn(Rule::ShortRecord, Spot::Parameter(at, field), message);
}

/// What stands after the entity's own parameters, and is no group of sound pointers.
fn surplus(checker: &mut Checker<'_>, params: Params<'_>, end: usize) {
    if end >= params.len() {
        return;
    }
    let tail = Tail::find(params, end, checker.model.len());
    if params.skip(tail.end).iter().all(|value| value == Value::Empty) {
        return;
    }
    // A group with a bad pointer is not taken for one.
    let has_both_groups = tail.properties.start > tail.associativities.end;
    let group = match params.get(tail.end) {
        Value::Integer(count @ 1..) if !has_both_groups => {
            let rest = params.skip(tail.end + 1);
            usize::try_from(count).ok().filter(|&count| count <= rest.len()).map(|n| rest.take(n))
        }
        _ => None,
    };
    let stray =
        group.into_iter().flat_map(Params::iter).zip(tail.end + 1..).find_map(|(value, at)| {
            let Value::Integer(number) = value else { return None };
            Some((at, EntityId::from_pointer(number).filter(|&id| checker.type_of(id).is_none())?))
        });
    match stray {
        Some((at, id)) => checker.stray_pointer(id, Severity::Warning, Spot::Parameter(at, "")),
        None => {
            let message =
                "values follow the entity's last parameter; remove them, or check its counts";
            let rule = Rule::Reading(WarningKind::ExtraValues);
            checker.warn(rule, Spot::Parameter(tail.end, ""), message);
            checker.call_formality(params.skip(tail.end).iter().all(Value::is_padding));
        }
    }
}

struct Fit<'a, 'm> {
    checker: &'a mut Checker<'m>,
    layout: &'static EntityLayout,
    params: Params<'m>,
    /// The first number after the record's end that an importer may miss.
    first_missing: Option<(usize, &'static str)>,
}

impl Fit<'_, '_> {
    #[cold]
    fn expected(&mut self, what: &str, site: Site, at: usize) {
        let fault = format!("expected {what}, found {}", self.params.get(at).describe());
        self.checker.unfit(Spot::Parameter(at, site.name), &fault);
    }

    fn note_missing(&mut self, site: Site, at: usize) {
        // Importers supply the defaults that they must, but often fail where the default is zero.
        let is_supplied = matches!(site.field.default, FieldDefault::Values(values, _)
            if values().iter().any(|value| Value::from(value).as_real() != Some(0.0)));
        if !is_supplied {
            self.first_missing.get_or_insert((at, site.name));
        }
    }

    fn code(&mut self, code: &Code, site: Site, at: usize) {
        let number = self.params.get(at).as_integer();
        let Some((number, index)) = number.and_then(|number| Some((number, code.select(number)?)))
        else {
            return self.expected(&code.describe(), site, at);
        };
        if matches!(code.variants[index].payload, Payload::Other(_))
            && !PRIVATE_CODES.contains(&number)
            && !UNLISTED_CODES.contains(&code.name)
        {
            let message = format!("it is {number}; use {}", code.describe());
            self.checker.warn(Rule::IllegalCode, Spot::Parameter(at, site.name), message);
        }
    }

    fn required_pointer(&mut self, site: Site, at: usize) {
        let value = self.params.get(at);
        let Some(number) = value.as_integer() else { return self.expected("a pointer", site, at) };
        let number = if site.is_negated { number.saturating_neg() } else { number };
        if EntityId::from_pointer(number).is_none() {
            let message = format!("{} is no pointer; name an entity here", value.describe());
            let (spot, severity) = (Spot::Parameter(at, site.name), self.checker.gravity());
            self.checker.flag(Rule::NullPointer, severity, spot, message);
            self.checker.is_unfit[self.checker.index] = true;
        }
    }

    fn counts(&mut self, group: &'static Group, scope: &Scope) {
        for wrong in scope.miscounts(group, self.params) {
            let (at, name) = (wrong.at, wrong.count.name);
            let message = format!("{}; make the two agree", wrong.describe());
            self.checker.warn(Rule::WrongCount, Spot::Parameter(at, name), message);
            // A string carries its own length, so this count only repeats it.
            if let Some(Expr::Len(counted)) = wrong.count.formula.map(|formula| &formula.expr)
                && let Ok(value) = i32::try_from(wrong.wanted)
                && matches!(group.fields[*counted].layout, Layout::String)
            {
                self.checker.offer(Remedy::Integer { at, field: name, value });
            }
        }
    }

    fn derived_form(&mut self, scope: &Scope) {
        let (number, form) = self.checker.graph.type_and_form(self.checker.index);
        // The second leader of a Radius Dimension of form 1 may be missing.
        if let FormRule::Derived(rule) = self.layout.form
            && let Ok(wanted) = scope.evaluate(rule, self.params)
            && wanted != i64::from(form)
            && number != 222
        {
            let message = format!(
                "it is {form}, but the parameters are those of form {wanted}; make the two agree"
            );
            self.checker.warn(Rule::WrongForm, Spot::Directory("form"), message);
        }
    }
}

impl Visit for Fit<'_, '_> {
    #[inline]
    fn reals(&mut self, site: Site, at: Range<usize>) {
        let run = self.params.skip(at.start).take(at.len());
        if run.len() < at.len() {
            self.note_missing(site, at.start + run.len());
        }
        if !run.cells.iter().fold(true, |all, cell| all & cell.as_real().is_some())
            && let Some(offset) = run.iter().position(|value| value.as_real().is_none())
        {
            self.expected("a real", site, at.start + offset);
        }
    }

    fn value(&mut self, site: Site, at: usize, layout: &'static Layout) {
        let value = self.params.get(at);
        let is_number = matches!(layout, Layout::Bool | Layout::Integer | Layout::Code(_));
        if is_number && at >= self.params.len() {
            return self.note_missing(site, at);
        }
        match layout {
            _ if value == Value::Empty && !matches!(site.field.default, FieldDefault::Zero) => {}
            Layout::Bool if !matches!(value.as_integer(), Some(0 | 1)) => {
                self.expected("0 or 1", site, at);
            }
            Layout::Integer => match value.as_integer() {
                None => self.expected("an integer", site, at),
                Some(..0) if site.field.type_name.contains("u32") => {
                    self.expected("an integer that is not negative", site, at);
                }
                Some(_) => {}
            },
            Layout::String | Layout::Text if value.as_bytes().is_none() => {
                self.expected("a string", site, at);
            }
            Layout::Code(code) => self.code(code, site, at),
            Layout::Owned(_) | Layout::Shared(_) | Layout::Ref(_) => {
                self.required_pointer(site, at)
            }
            _ => {}
        }
    }

    fn integer(&mut self, site: Site, at: usize) {
        if at >= self.params.len() {
            self.note_missing(site, at);
        }
    }

    fn group(&mut self, group: &'static Group, scope: &mut Scope) {
        if self.checker.is_unfit[self.checker.index] {
            return;
        }
        self.counts(group, scope);
        if std::ptr::eq(group, self.layout.group) {
            self.derived_form(scope);
        }
    }
}
