//! Notes, leaders, dimensions and views. None of them is geometry, so their faults are warnings.

use super::Rule;
use super::checker::{Checker, Location};
use super::summary::SummaryCache;
use super::tolerance::AXIS_TOLERANCE;
use crate::entities::{
    Arrowhead, Centerline, GeneralLabel, GeneralNote, GeneralSymbol, Leader, NewGeneralNote,
    NoteForm, PerspectiveView, Points, SectionLines, SectionedArea, SymbolForm, WitnessLine,
};
use crate::layout::Link;

pub(super) fn check(checker: &mut Checker<'_>, summaries: &SummaryCache) {
    // These are the dimensions, the flag note (208) and the general label (210).
    if matches!(checker.entity_type(), 202 | 206..=210 | 216..=222) {
        check_matrices_of_parts(checker);
    }

    match checker.type_and_form() {
        (106, 20 | 21) => check_centerline(checker),
        (106, 40) => check_witness_line(checker),
        (106, _) => check_section_lines(checker),
        (210, _) => check_label(checker),
        (212, _) => check_note(checker),
        (213, _) => check_new_note(checker),
        (214, _) => check_leader(checker),
        (228, _) => check_symbol(checker),
        (230, _) => check_sectioned_area(checker, summaries),
        (410, 1) => check_perspective_view(checker),
        _ => {}
    }
}

/// Checks that either a dimension has a matrix, or all its parts share one, but not both.
fn check_matrices_of_parts(checker: &mut Checker<'_>) {
    let store = checker.model.store();
    let parts =
        checker.graph.outward(checker.current).filter(|(_, edge)| edge.link == Link::Physical);
    let mut matrices = parts.map(|(part, _)| store.entries[part].directory.transform());
    let Some(first) = matrices.next() else { return };

    let has_both = first.is_some() && checker.record().directory.transform().is_some();
    if has_both || matrices.any(|other| other != first) {
        let message = "the matrices of the entity and its parts conflict; give a matrix to the entity alone, or the same one to every part";
        checker.warn(Rule::Annotation, Location::Directory("transform"), message);
    }
}

fn check_centerline(checker: &mut Checker<'_>) {
    let Some(Centerline { points, .. }) = checker.read() else { return };
    check_point_pairs(checker, &points);
}

fn check_section_lines(checker: &mut Checker<'_>) {
    let Some(SectionLines { points, .. }) = checker.read() else { return };
    check_point_pairs(checker, &points);
}

/// Checks points that are joined two by two, into separate lines.
fn check_point_pairs(checker: &mut Checker<'_>, points: &Points) {
    let Some(count) = count_planar_points(checker, points) else { return };
    if count % 2 != 0 {
        let message = format!("there are {count} points; give an even number");
        checker.warn(Rule::Polyline, "points", message);
    }
}

fn check_witness_line(checker: &mut Checker<'_>) {
    let Some(WitnessLine { points, .. }) = checker.read() else { return };
    let Some(count) = count_planar_points(checker, &points) else { return };
    if count < 3 || count % 2 == 0 {
        let message = format!("there are {count} points; give an odd number, 3 or more");
        checker.warn(Rule::Polyline, "points", message);
    }
}

/// The number of points, if they are given as x and y at one depth. If not, that is reported.
fn count_planar_points(checker: &mut Checker<'_>, points: &Points) -> Option<usize> {
    if let Points::Planar { points, .. } = points {
        return Some(points.len());
    }
    let message = "this form takes its points as pairs of x and y; write them that way";
    checker.warn(Rule::Polyline, "points", message);
    None
}

fn check_label(checker: &mut Checker<'_>) {
    let Some(label) = checker.read::<GeneralLabel>() else { return };
    if label.leaders.is_empty() {
        checker.warn(Rule::Annotation, "leaders", "the label has no leader; use a plain note");
    }
}

fn check_note(checker: &mut Checker<'_>) {
    let Some(note) = checker.read::<GeneralNote>() else { return };
    let needed = match note.form {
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

    let count = note.strings.len();
    if count < needed {
        let message =
            format!("the note has {count} strings, and its form needs {needed}; add empty ones");
        checker.warn(Rule::Annotation, "strings", message);
    }
}

fn check_new_note(checker: &mut Checker<'_>) {
    let Some(note) = checker.read::<NewGeneralNote>() else { return };
    let mut sizes = note.strings.iter().flat_map(|string| string.character_size);
    if !sizes.all(|size| size > 0.0) {
        let message = "a string's characters have no width or no height; make both positive";
        checker.warn(Rule::Annotation, "strings", message);
    }
}

fn check_leader(checker: &mut Checker<'_>) {
    let Some(leader) = checker.read::<Leader>() else { return };
    if leader.points.is_empty() {
        checker.warn(Rule::Annotation, "points", "the leader has no segment; add one");
    }

    let height = leader.head_height;
    let width = leader.head_width;
    let (is_valid, message) = match leader.form {
        Arrowhead::None => {
            (height == 0.0 && width == 0.0, "form 4 has no arrowhead; make its height and width 0")
        }
        Arrowhead::Circle | Arrowhead::FilledCircle | Arrowhead::DimensionOrigin => (
            height > 0.0 && height == width,
            "the arrowhead is round; make its height and width positive and equal",
        ),
        _ => (height > 0.0 && width > 0.0, "the arrowhead has no size; give it one, or use form 4"),
    };
    if !is_valid {
        checker.warn(Rule::Annotation, "head_height", message);
    }
}

fn check_symbol(checker: &mut Checker<'_>) {
    let Some(symbol) = checker.read::<GeneralSymbol>() else { return };
    if symbol.geometry.is_empty() {
        checker.warn(Rule::Annotation, "geometry", "the symbol has no geometry; add its curves");
    }
    if symbol.note.is_none() && symbol.form != SymbolForm::General {
        let message = "the symbol has no note, which only form 0 allows; add one";
        checker.warn(Rule::Annotation, "note", message);
    }
}

fn check_sectioned_area(checker: &mut Checker<'_>, summaries: &SummaryCache) {
    let Some(area) = checker.read::<SectionedArea>() else { return };
    if let Some(boundary) = area.boundary {
        checker.require_closed_curve(summaries, boundary.id(), "boundary");
    } else if !area.inverted {
        let message = "the area has no boundary, which only form 1 allows; add one";
        checker.warn(Rule::Annotation, "boundary", message);
    }

    for island in &area.islands {
        checker.require_closed_curve(summaries, island.id(), "islands");
    }
}

fn check_perspective_view(checker: &mut Checker<'_>) {
    let Some(view) = checker.read::<PerspectiveView>() else { return };
    let Some(normal) = checker.require_direction(view.normal, "normal") else { return };
    let Some(up) = checker.require_direction(view.up, "up") else { return };

    if normal.cross(up).robust_length() <= AXIS_TOLERANCE {
        checker.warn(Rule::Annotation, "up", "the up vector is parallel to the normal; turn it");
    }

    let has_area = view.range_u[0] < view.range_u[1] && view.range_v[0] < view.range_v[1];
    if !has_area {
        checker.warn(Rule::Annotation, "range_u", "the window is empty; make both ranges increase");
    }
}
