//! The solid through closed, planar sections.
//!
//! [`sections`] checks and orients them. [`surface::loft`](crate::shape::surface::loft) cuts them
//! into strips and skins each, all with the same parameters across, so that neighbors share their
//! borders exactly. [`slices`] checks the result, and a [`BodyBuilder`] joins the faces.

mod crossing;
mod sections;
mod slices;

use sections::{Section, Sections};
use slices::require_no_self_intersection;

use super::{BodyBuilder, FaceBuilder};
use crate::error::{Error, Result};
use crate::math::{MIN_SPAN, Vec3, Vec4};
use crate::shape::numeric::{End, Spacing, Spline, spans, width};
use crate::shape::surface::loft::{
    MAX_CONTROL_POINTS, Ring, checked_sections, compatible_rows, cut_into_strips, in_section,
    mean_distance, skin,
};
use crate::shape::{Body, Curve, NurbsSurface, Surface};

/// A section with no exact form is fitted to this fraction of the body's tolerance, and a side is
/// flat if it is that near to a plane. The rest is left for the section's own defects.
const TOLERANCE_SHARE: f64 = 0.25;

/// One compatible spline for each section, along one side of the loft.
type Rows = Vec<Spline>;

impl Body {
    /// The solid through closed, planar `sections`, in their order. The first or the last may be a
    /// [point](Curve::from_point). Its faces are the flat caps, and then the sides.
    ///
    /// Each section lies exactly on the sides, as in [`Surface::loft`]. Two sections give a ruled
    /// solid, and more a cubic from end to end. An edge runs along the solid through every corner,
    /// and through every joint of a composite. Sections need not have equally many.
    ///
    /// Sections may run either way and start anywhere: they are matched by their shapes. Like
    /// shapes that are turned against each other, as in a blade, keep a twist of up to 65° from one
    /// to the next, or up to half the angle at which the shape repeats. Between corners, points are
    /// matched by their parameters, so sample like sections alike.
    ///
    /// ```
    /// use iges::shape::{Body, Curve};
    ///
    /// let square = [[-2.0, -2.0, 0.0], [2.0, -2.0, 0.0], [2.0, 2.0, 0.0], [-2.0, 2.0, 0.0]];
    /// let round = Curve::circle([0.0, 0.0, 5.0], [0.0, 0.0, 1.0], 1.0)?;
    /// let adapter = Body::loft([Curve::polygon(square)?, round])?;
    /// assert_eq!(adapter.faces().len(), 6);
    /// # Ok::<(), iges::Error>(())
    /// ```
    ///
    /// # Errors
    /// Each error names its section:
    /// - There are fewer than two, or a point is not at an end.
    /// - One crosses itself, or is open or not planar by over a millionth of the largest's size.
    /// - Two in a row do not each lie wholly to one side of the other's plane, or they fold back.
    /// - The sides would pass through themselves. This is tested on samples: at least three slices
    ///   between two sections, and a coarse mesh where the loft turns by over a right angle.
    ///
    /// It also fails if the sides would need over 12 million control points.
    pub fn loft(sections: impl IntoIterator<Item = Curve>) -> Result<Self> {
        let sections = Sections::new(&checked_sections(sections)?)?;
        let sides = side_rows(&sections)?;
        let surfaces = skin_sides(&sides, &sections)?;

        let mut builder = BodyBuilder::new(sections.tolerance)?;
        for index in [0, sections.list.len() - 1] {
            if let Some(ring) = sections.list[index].ring() {
                let plane = Surface::plane_through(ring.center, ring.normal, Vec3::X);
                let border = sides.iter().map(|rows| Curve::from_spline(rows[index].clone()));
                let cap = FaceBuilder::new(plane).outer(border);
                builder.build_face(cap).map_err(|error| in_section(error, index))?;
            }
        }
        for surface in surfaces {
            builder.add_face(side_face(surface, TOLERANCE_SHARE * sections.tolerance))?;
        }
        builder.into_solid()
    }
}

/// Cuts the sections into sides, and makes the curves of each side compatible.
fn side_rows(sections: &Sections) -> Result<Vec<Rows>> {
    let rings: Vec<&Ring> = sections.list.iter().filter_map(Section::ring).collect();
    let mut sides: Vec<Rows> = Vec::new();
    let mut points_left = MAX_CONTROL_POINTS;
    for strip in cut_into_strips(&rings)? {
        let mut curves = strip.parts;
        for (index, section) in sections.list.iter().enumerate() {
            if let Section::Point(tip) = *section {
                curves.insert(index, Curve::line_unchecked(tip, tip));
            }
        }
        let rows = compatible_rows(&curves, TOLERANCE_SHARE * sections.tolerance, points_left)?;
        points_left -= rows.len() * rows[0].points.len();
        sides.push(rows);
    }

    // Each side starts exactly where the one before it ends, which closes any gap in a section.
    for side in 0..sides.len() {
        let next = (side + 1) % sides.len();
        let last_point = |row: &Spline| row.points[row.points.len() - 1];
        let joints: Vec<Vec4> = sides[side].iter().map(last_point).collect();
        for (row, joint) in sides[next].iter_mut().zip(joints) {
            row.points[0] = joint;
        }
    }
    Ok(sides)
}

/// Skins the sides with the first spacing of the sections at which the loft does not pass through
/// itself.
///
/// Spacing by height keeps each slice between parallel sections flat and in order. Chord length
/// suits a blunt nose better, so it comes first if an end is a point. Centripetal spacing swings
/// least at a sudden change.
fn skin_sides(sides: &[Rows], sections: &Sections) -> Result<Vec<NurbsSurface>> {
    let attempt = |distances: &[f64], spacing: Spacing, end: End| {
        let parameters = spacing.parameters(distances);
        if let Some(index) = spans(&parameters).position(|span| width(span) <= MIN_SPAN) {
            let next = index + 1;
            return Err(Error::invalid(format!("sections {index} and {next} all but coincide")));
        }
        let surfaces: Vec<_> = sides.iter().map(|rows| skin(rows, &parameters, end)).collect();
        require_no_self_intersection(&surfaces, sections, &parameters)?;
        Ok(surfaces)
    };

    let heights: Vec<f64> = sections.list.windows(2).map(|pair| rise(&pair[0], &pair[1])).collect();
    let chord = |index: usize| -> f64 {
        sides.iter().map(|rows| mean_distance(&rows[index], &rows[index + 1])).sum()
    };
    let chords: Vec<f64> = (0..heights.len()).map(chord).collect();
    let has_tip = sections.list.iter().any(|section| section.ring().is_none());
    let [first, second] = if has_tip { [&chords, &heights] } else { [&heights, &chords] };

    attempt(first, Spacing::ChordLength, End::NotAKnot)
        .or_else(|_| attempt(second, Spacing::ChordLength, End::NotAKnot))
        .or_else(|_| attempt(&chords, Spacing::Centripetal, End::Natural))
}

/// The distance from one section's center to the next, along the mean of their normals.
fn rise(section: &Section, next: &Section) -> f64 {
    let normals = [section, next].into_iter().filter_map(Section::ring).map(|ring| ring.normal);
    (next.center() - section.center()).dot(normals.sum::<Vec3>().normalize_or_zero())
}

/// The whole of a side as a face: on a plane, if it is a flat triangle or quadrilateral.
fn side_face(side: NurbsSurface, tolerance: f64) -> FaceBuilder {
    if let [a, b, d, c] = side.along_v.points[..] {
        let [a, b, c, d] = [a, b, c, d].map(Vec4::position);
        if let Some(normal) = (c - a).cross(d - b).try_normalize()
            && (b - a).dot(normal).abs() <= tolerance
        {
            let edges = [[a, b], [b, c], [c, d], [d, a]];
            let border = edges.map(|[start, end]| Curve::line_unchecked(start, end));
            return FaceBuilder::new(Surface::plane_through(a, normal, d - a)).outer(border);
        }
    }
    FaceBuilder::new(Surface::from_nurbs(side))
}
