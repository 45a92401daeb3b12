//! Whether a record's parameters are those that its layout describes.
//!
//! The record is walked, and no struct is decoded, so this works for the user's own layouts too.

use std::ops::Range;

use super::checker::{Checker, Location};
use super::fix::Fix;
use super::{Rule, Severity, pointers};
use crate::error::{EntityId, WarningKind};
use crate::layout::{
    Code, EntityLayout, Expr, FieldContext, FieldDefault, FormRule, Group, Layout, Payload, Scope,
    Tail, Visit, Walker,
};
use crate::record::{Params, Value};

/// The codes that the standard leaves to implementors.
const PRIVATE_CODES: Range<i64> = 5001..10_000;

/// The enums whose unlisted codes are not reported here. The standard leaves the first two open,
/// and the third has a rule of its own.
const OPEN_ENUMS: [&str; 3] = ["AttributeList", "GroupKind", "BooleanItem"];

/// Checks the current entity. `scope` is scratch space, which is reused from one entity to the
/// next.
pub(super) fn check(checker: &mut Checker<'_>, scope: &mut Scope) {
    let Some(layout) = checker.layout() else { return };
    let record = checker.record();
    let params = record.params;

    let mut visitor = ParameterCheck { checker, layout, params, first_missing: None };
    let outcome = Walker::entity(layout, record.directory.form, params, scope, &mut visitor);
    let first_missing = visitor.first_missing;
    if !checker.is_decodable() {
        return;
    }

    match (outcome, first_missing) {
        (Err(error), _) => checker.report_decoding_error(&error),
        (Ok(_), Some(location)) => {
            let message = "the record ends too soon, and some importers then drop the entity; write every field";
            checker.warn(Rule::ShortRecord, location, message);
        }
        (Ok(end), None) => check_extra_values(checker, params, end),
    }
}

/// Checks what follows the entity's own parameters, which stop at `end`. That may be two groups of
/// pointers, to associativities and to properties, and nothing else.
fn check_extra_values(checker: &mut Checker<'_>, params: Params<'_>, end: usize) {
    if end >= params.len() {
        return;
    }
    let tail = Tail::find(params, end, checker.model.len());
    let extra = params.skip(tail.end);
    if extra.iter().all(|value| value == Value::Empty) {
        return;
    }

    if let Some((position, id)) = broken_pointer_after(checker, params, &tail) {
        pointers::report_dangling(
            checker,
            id,
            Severity::Warning,
            Location::Parameter(position, ""),
        );
    } else {
        let message = "values follow the entity's last parameter; remove them, or check its counts";
        checker.warn(
            Rule::Reading(WarningKind::ExtraValues),
            Location::Parameter(tail.end, ""),
            message,
        );
        checker.set_formality(extra.iter().all(Value::is_padding));
    }
}

/// Finds a pointer that names no entity, if the values after `tail` look like a group of pointers.
/// Returns its position and its target.
///
/// [`Tail::find`] stops before a group that has such a pointer, so it shows up as extra values.
fn broken_pointer_after(
    checker: &Checker<'_>,
    params: Params<'_>,
    tail: &Tail,
) -> Option<(usize, EntityId)> {
    let has_both_groups = tail.properties.start > tail.associativities.end;
    if has_both_groups {
        return None;
    }

    let Value::Integer(count @ 1..) = params.get(tail.end) else { return None };
    let first = tail.end + 1;
    let rest = params.skip(first);
    let count = usize::try_from(count).ok().filter(|&count| count <= rest.len())?;

    for (offset, value) in rest.take(count).iter().enumerate() {
        if let Value::Integer(number) = value
            && let Some(id) = EntityId::from_pointer(number)
            && checker.type_of(id).is_none()
        {
            return Some((first + offset, id));
        }
    }
    None
}

/// Checks each value as the record is walked.
struct ParameterCheck<'a, 'm> {
    checker: &'a mut Checker<'m>,
    layout: &'static EntityLayout,
    params: Params<'m>,
    /// The first number that is past the record's end, and whose default an importer may not
    /// supply.
    first_missing: Option<Location>,
}

impl ParameterCheck<'_, '_> {
    /// Reports that the value at `position` is not of the `expected` kind.
    #[cold]
    fn report_expected(&mut self, expected: &str, context: FieldContext, position: usize) {
        let problem =
            format!("expected {expected}, found {}", self.params.get(position).describe());
        self.checker.report_mismatch(Location::Parameter(position, context.name), &problem);
    }

    /// Notes that the record ends before the number at `position`.
    fn note_missing(&mut self, context: FieldContext, position: usize) {
        // Importers supply the defaults that they must, but often fail where the default is zero.
        let has_nonzero_default = match context.field.default {
            FieldDefault::Values(values, _) => {
                values().iter().any(|value| Value::from(value).as_real() != Some(0.0))
            }
            _ => false,
        };
        if !has_nonzero_default && self.first_missing.is_none() {
            self.first_missing = Some(Location::Parameter(position, context.name));
        }
    }

    fn check_code(&mut self, code: &Code, context: FieldContext, position: usize) {
        let Some(number) = self.params.get(position).as_integer() else {
            return self.report_expected(&code.describe(), context, position);
        };
        let Some(variant) = code.select(number) else {
            return self.report_expected(&code.describe(), context, position);
        };

        // An enum's catch-all variant decodes any code, but the standard may not allow it.
        let is_unlisted = matches!(code.variants[variant].payload, Payload::Other(_));
        if is_unlisted && !PRIVATE_CODES.contains(&number) && !OPEN_ENUMS.contains(&code.name) {
            let message = format!("the code is {number}; use {}", code.describe());
            self.checker.warn(
                Rule::IllegalCode,
                Location::Parameter(position, context.name),
                message,
            );
        }
    }

    fn check_required_pointer(&mut self, context: FieldContext, position: usize) {
        let value = self.params.get(position);
        let Some(number) = value.as_integer() else {
            return self.report_expected("a pointer", context, position);
        };

        let number = if context.is_negated { number.saturating_neg() } else { number };
        if EntityId::from_pointer(number).is_none() {
            let message = format!("{} is not a pointer; point to an entity here", value.describe());
            let location = Location::Parameter(position, context.name);
            self.checker.report(
                Rule::NullPointer,
                self.checker.default_severity(),
                location,
                message,
            );
            self.checker.mark_undecodable();
        }
    }

    /// Checks each count in `group` against what it counts.
    fn check_counts(&mut self, group: &'static Group, scope: &Scope) {
        for miscount in scope.miscounts(group, self.params) {
            let position = miscount.position;
            let field = miscount.count.name;
            let message = format!("{}; make the two agree", miscount.describe());
            self.checker.warn(Rule::WrongCount, Location::Parameter(position, field), message);

            // A string carries its own length, so a count of its characters can only be the one
            // that is wrong.
            if let Some(formula) = miscount.count.formula
                && let Expr::Len(counted) = &formula.expr
                && let Ok(value) = i32::try_from(miscount.wanted)
                && matches!(group.fields[*counted].layout, Layout::String)
            {
                self.checker.suggest_fix(Fix::Integer { position, field, value });
            }
        }
    }

    /// Checks the form of an entity whose layout derives the form from the parameters.
    fn check_derived_form(&mut self, scope: &Scope) {
        let (entity_type, form) = self.checker.type_and_form();
        // A radius dimension (222) may have form 1 and still lack its second leader.
        if entity_type == 222 {
            return;
        }

        if let FormRule::Derived(rule) = self.layout.form
            && let Ok(wanted) = scope.evaluate(rule, self.params)
            && wanted != i64::from(form)
        {
            let message = format!(
                "the form is {form}, but the parameters are those of form {wanted}; make the two agree"
            );
            self.checker.warn(Rule::WrongForm, Location::Directory("form"), message);
        }
    }
}

impl Visit for ParameterCheck<'_, '_> {
    #[inline]
    fn reals(&mut self, context: FieldContext, positions: Range<usize>) {
        let run = self.params.skip(positions.start).take(positions.len());
        if run.len() < positions.len() {
            self.note_missing(context, positions.start + run.len());
        }

        // Most of a file is runs of reals. This fold has no branch, unlike `all`, so the compiler
        // can vectorize it. A run that fails may still be fine, since an integer stands for a real.
        let are_all_reals = run.cells.iter().fold(true, |all, cell| all & cell.as_real().is_some());
        if !are_all_reals
            && let Some(offset) = run.iter().position(|value| value.as_real().is_none())
        {
            self.report_expected("a real", context, positions.start + offset);
        }
    }

    fn value(&mut self, context: FieldContext, position: usize, layout: &'static Layout) {
        let is_integral = matches!(layout, Layout::Bool | Layout::Integer | Layout::Code(_));
        if is_integral && position >= self.params.len() {
            return self.note_missing(context, position);
        }

        // An empty field with a default of its own is valid. Any other is checked as a zero.
        let value = self.params.get(position);
        if value == Value::Empty && !matches!(context.field.default, FieldDefault::Zero) {
            return;
        }

        match layout {
            Layout::Bool if !matches!(value.as_integer(), Some(0 | 1)) => {
                self.report_expected("0 or 1", context, position);
            }
            Layout::Integer => match value.as_integer() {
                None => self.report_expected("an integer", context, position),
                // A layout does not record signedness, so it is taken from the field's Rust type.
                Some(..0) if context.field.type_name.contains("u32") => {
                    self.report_expected("an integer that is not negative", context, position);
                }
                Some(_) => {}
            },
            Layout::String | Layout::Text if value.as_bytes().is_none() => {
                self.report_expected("a string", context, position);
            }
            Layout::Code(code) => self.check_code(code, context, position),
            Layout::Owned(_) | Layout::Shared(_) | Layout::Ref(_) => {
                self.check_required_pointer(context, position);
            }
            _ => {}
        }
    }

    fn integer(&mut self, context: FieldContext, position: usize) {
        if position >= self.params.len() {
            self.note_missing(context, position);
        }
    }

    fn group(&mut self, group: &'static Group, scope: &mut Scope) {
        if !self.checker.is_decodable() {
            return;
        }
        self.check_counts(group, scope);

        let is_whole_entity = std::ptr::eq(group, self.layout.group);
        if is_whole_entity {
            self.check_derived_form(scope);
        }
    }
}
