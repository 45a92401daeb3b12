//! Notes, leaders, dimensions and views. None is geometry, so their faults are warnings.

use super::Rule;
use super::checker::{Checker, Spot};
use super::curves::AXIS_SLACK;
use super::facts::Facts;
use crate::entities::{
    Arrowhead, Centerline, GeneralLabel, GeneralNote, GeneralSymbol, Leader, NewGeneralNote,
    NoteForm, PerspectiveView, Points, SectionLines, SectionedArea, SymbolForm, WitnessLine,
};
use crate::layout::Link;
use crate::math::{cross, length};

pub(super) fn check(checker: &mut Checker<'_>, facts: &Facts) {
    if matches!(checker.record().directory.entity_type, 202 | 206..=210 | 216..=222) {
        matrices(checker);
    }
    rules(checker, facts);
}

fn require(checker: &mut Checker<'_>, holds: bool, field: &'static str, message: &str) {
    if !holds {
        checker.warn(Rule::Annotation, field, message);
    }
}

fn rules(checker: &mut Checker<'_>, facts: &Facts) -> Option<()> {
    match checker.graph.type_and_form(checker.index) {
        (106, 20 | 21) => {
            checker.read().map(|it: Centerline| points(checker, &it.points, false))?
        }
        (106, 40) => checker.read().map(|it: WitnessLine| points(checker, &it.points, true))?,
        (106, _) => checker.read().map(|it: SectionLines| points(checker, &it.points, false))?,
        (210, _) => {
            let it: GeneralLabel = checker.read()?;
            require(checker, !it.leaders.is_empty(), "leaders", "there is none; use a plain note");
        }
        (212, _) => checker.read().map(|it| note(checker, &it))?,
        (213, _) => {
            let it: NewGeneralNote = checker.read()?;
            let has_size =
                it.strings.iter().flat_map(|it| it.character_size).all(|size| size > 0.0);
            require(checker, has_size, "strings", "a character has no size; make it positive");
        }
        (214, _) => checker.read().map(|it| leader(checker, &it))?,
        (228, _) => {
            let it: GeneralSymbol = checker.read()?;
            require(
                checker,
                !it.geometry.is_empty(),
                "geometry",
                "there is none; add the symbol's curves",
            );
            let has_note = it.note.is_some() || it.form == SymbolForm::General;
            require(checker, has_note, "note", "only form 0 may lack one; add it");
        }
        (230, _) => {
            let it: SectionedArea = checker.read()?;
            let has_boundary = it.boundary.is_some() || it.inverted;
            require(checker, has_boundary, "boundary", "only form 1 may lack one; add it");
            it.boundary
                .iter()
                .for_each(|id| checker.require_closed_curve(facts, id.id(), "boundary"));
            it.islands
                .iter()
                .for_each(|id| checker.require_closed_curve(facts, id.id(), "islands"));
        }
        (410, 1) => {
            let it: PerspectiveView = checker.read()?;
            let (normal, up) =
                (checker.direction(it.normal, "normal")?, checker.direction(it.up, "up")?);
            let is_across = length(cross(normal, up)) > AXIS_SLACK;
            require(checker, is_across, "up", "it is parallel to the normal; turn it");
            let has_area = it.range_u[0] < it.range_u[1] && it.range_v[0] < it.range_v[1];
            require(checker, has_area, "range_u", "the window is empty; make both ranges rise");
        }
        _ => {}
    }
    Some(())
}

fn points(checker: &mut Checker<'_>, points: &Points, is_witness: bool) {
    let Points::Planar { points, .. } = points else {
        return checker.warn(
            Rule::Polyline,
            "points",
            "this form takes pairs of x and y; write those",
        );
    };
    let (holds, wanted) = match is_witness {
        true => (points.len() >= 3 && points.len() % 2 == 1, "an odd number, 3 or more"),
        false => (points.len() % 2 == 0, "an even number"),
    };
    if !holds {
        checker.warn(
            Rule::Polyline,
            "points",
            format!("there are {}; give {wanted}", points.len()),
        );
    }
}

fn note(checker: &mut Checker<'_>, note: &GeneralNote) {
    let least = match note.form {
        NoteForm::Simple | NoteForm::StackLeft | NoteForm::StackCenter | NoteForm::StackRight => 1,
        NoteForm::DualStack
        | NoteForm::FontChange
        | NoteForm::Superscript
        | NoteForm::Subscript => 2,
        NoteForm::SuperscriptAndSubscript => 3,
        NoteForm::Fraction => 4,
        NoteForm::DualStackFraction => 8,
        NoteForm::FontChangeDoubleFraction => 9,
        NoteForm::SuperscriptAndSubscriptFraction => 12,
    };
    if note.strings.len() < least {
        let message = format!(
            "there are {}, and this form needs {least}; add empty ones",
            note.strings.len()
        );
        checker.warn(Rule::Annotation, "strings", message);
    }
}

fn leader(checker: &mut Checker<'_>, leader: &Leader) {
    require(checker, !leader.points.is_empty(), "points", "the leader has no segment; add one");
    let (height, width) = (leader.head_height, leader.head_width);
    let (holds, message) = match leader.form {
        Arrowhead::None => (height == 0.0 && width == 0.0, "form 4 has no head; make its sizes 0"),
        Arrowhead::Circle | Arrowhead::FilledCircle | Arrowhead::DimensionOrigin => (
            height > 0.0 && height == width,
            "the head is round; make its sizes positive and equal",
        ),
        _ => (height > 0.0 && width > 0.0, "the head has no size; give it one, or use form 4"),
    };
    require(checker, holds, "head_height", message);
}

/// The parts of a dimension share one matrix, and then the dimension has none.
fn matrices(checker: &mut Checker<'_>) {
    let (graph, store) = (checker.graph, checker.model.store());
    let parts = graph.outward(checker.index).filter(|(_, edge)| edge.link == Link::Physical);
    let mut matrices = parts.map(|(part, _)| store.entries[part].directory.transform());
    let Some(first) = matrices.next() else { return };
    let has_both = first.is_some() && checker.record().directory.transform().is_some();
    if has_both || matrices.any(|other| other != first) {
        let message =
            "it and its parts have different matrices; give one to it, or to all the parts";
        checker.warn(Rule::Annotation, Spot::Directory("transform"), message);
    }
}
