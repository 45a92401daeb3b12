//! Spline surfaces through grids of points.
//!
//! The method is tensor-product interpolation: first along each row, and then across the rows'
//! control points. All rows share their parameters, and so do all columns.

use super::Surface;
use crate::error::Result;
use crate::math::Vec3;
use crate::shape::NurbsSurface;
use crate::shape::numeric::{
    Ends, Interpolant, Spacing, Spline, checked_point, overshoot, repeat_distance,
};
use crate::shape::require::require;

/// A cell of the grid has no area if the sine of the angle between its diagonals is below this. It
/// must be well above the rounding of points that are in line.
const MIN_DIAGONAL_SINE: f64 = 1e-10;

/// Rows of points, all of one length.
type Grid = Vec<Vec<Vec3>>;

impl Surface {
    /// The smooth surface through a grid of points. Each row runs along u, and the rows follow one
    /// another along v. Both run from 0 to 1.
    ///
    /// It is a C2 bicubic spline, and takes linear time. In a direction that has only two or three
    /// points, its degree is 1 or 2. The parameters are chosen as in [`Curve::interpolate`], from
    /// the mean distances between rows and between columns. So the surface is fairest if all rows
    /// are spaced in like proportions. It is not checked for crossing itself.
    ///
    /// A row or a column may be one point repeated, like the tip of a bow. One that repeats the one
    /// before it is dropped. If the last repeats the first, the surface is closed, and may have a
    /// crease there.
    ///
    /// ```
    /// use iges::shape::Surface;
    ///
    /// let row = |y: f64, rise: f64| vec![[0.0, y, 0.0], [1.0, y, rise], [2.0, y, 0.0]];
    /// let dome = Surface::interpolate(vec![row(0.0, 0.0), row(1.0, 0.5), row(2.0, 0.0)])?;
    /// assert!((dome.point([0.5, 0.5])[2] - 0.5).abs() < 1e-12);
    /// # Ok::<(), iges::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the rows differ in length, a point is not finite, there are not two different rows and
    /// two different columns, or the grid has no area.
    ///
    /// [`Curve::interpolate`]: crate::shape::Curve::interpolate
    pub fn interpolate(rows: Vec<Vec<[f64; 3]>>) -> Result<Self> {
        let rows = distinct_lines(checked_grid(rows)?, "rows")?;
        let columns = distinct_lines(transposed(&rows), "columns")?;
        let rows = transposed(&columns);
        require(has_area(&rows), "rows", || "the grid has no area".to_owned())?;

        let along_u = Direction::fitting(&rows);
        let along_v = Direction::fitting(&columns);

        let row_splines: Vec<Spline> = rows.iter().map(|row| along_u.spline(row)).collect();
        let across = |index: usize| {
            let column: Vec<Vec3> = row_splines.iter().map(|row| row.points[index].xyz()).collect();
            along_v.spline(&column)
        };
        let Spline { degree, knots, points, .. } = &row_splines[0];
        let column_splines: Vec<Spline> = (0..points.len()).map(across).collect();

        let exchanged = NurbsSurface::from_rows(&column_splines, *degree, knots.clone());
        Ok(Self::from_nurbs(exchanged.transposed()))
    }
}

/// What all the lines of a grid that run one way have in common.
struct Direction {
    parameters: Vec<f64>,
    ends: Ends,
}

impl Direction {
    /// The parameters and the end conditions that suit `lines`.
    fn fitting(lines: &Grid) -> Self {
        // Two points that differ in only one line of many must still get different parameters.
        let least = largest_repeat_distance(lines);
        let across = transposed(lines);
        let step = |pair: &[Vec<Vec3>]| {
            let mean = distances(&pair[0], &pair[1]).sum::<f64>() / lines.len() as f64;
            mean.max(least)
        };
        let steps: Vec<f64> = across.windows(2).map(step).collect();

        Spacing::best(|spacing| {
            let parameters = spacing.parameters(&steps);
            let ends = Ends::Open([spacing.free_end(); 2]);
            let of_line =
                |line: &Vec<Vec3>| overshoot(&Interpolant::new(&parameters, line, ends), line);
            let worst = lines.iter().map(of_line).fold(0.0, f64::max);
            (Self { parameters, ends }, worst)
        })
    }

    /// The spline through the points of one line.
    fn spline(&self, points: &[Vec3]) -> Spline {
        let control_points = match *points {
            [start, end] => vec![start, end],
            [start, middle, end] => {
                let t = self.parameters[1];
                let offset = (middle - start - (end - start) * (t * t)) / (2.0 * t * (1.0 - t));
                vec![start, start + offset, end]
            }
            _ => return Interpolant::new(&self.parameters, points, self.ends).to_spline(),
        };
        Spline::bezier(
            [0.0, 1.0],
            1,
            control_points.iter().map(|point| point.extend(1.0)).collect(),
        )
    }
}

fn checked_grid(rows: Vec<Vec<[f64; 3]>>) -> Result<Grid> {
    let length = rows.first().map_or(0, Vec::len);
    let mut grid = Vec::with_capacity(rows.len());
    for (row, points) in rows.into_iter().enumerate() {
        require(points.len() == length, "rows", || {
            format!("row {row} has {} points, where row 0 has {length}", points.len())
        })?;
        let check = |(index, point)| checked_point(point, || format!("point {index} of row {row}"));
        grid.push(points.into_iter().enumerate().map(check).collect::<Result<_>>()?);
    }
    Ok(grid)
}

/// Drops each of `lines` that repeats the one before it, and refuses them if fewer than two are
/// left. `name` is what the error calls them.
fn distinct_lines(mut lines: Grid, name: &str) -> Result<Grid> {
    let limit = largest_repeat_distance(&transposed(&lines));
    lines.dedup_by(|next, kept| distances(next, kept).all(|distance| distance <= limit));
    require(lines.len() > 1, "rows", || format!("a surface needs two different {name}"))?;
    Ok(lines)
}

fn largest_repeat_distance(lines: &Grid) -> f64 {
    lines.iter().map(|line| repeat_distance(line)).fold(0.0, f64::max)
}

/// The distance from each point of one line to its fellow in another.
fn distances(first: &[Vec3], second: &[Vec3]) -> impl Iterator<Item = f64> {
    first.iter().zip(second).map(|(point, &fellow)| point.distance(fellow))
}

fn transposed(lines: &Grid) -> Grid {
    let length = lines.first().map_or(0, Vec::len);
    (0..length).map(|index| lines.iter().map(|line| line[index]).collect()).collect()
}

fn has_area(rows: &Grid) -> bool {
    let is_open_cell = |(near, far): (&[Vec3], &[Vec3])| {
        let rising = (far[1] - near[0]).normalize_or_zero();
        let falling = (far[0] - near[1]).normalize_or_zero();
        rising.cross(falling).length() > MIN_DIAGONAL_SINE
    };
    rows.windows(2).any(|pair| pair[0].windows(2).zip(pair[1].windows(2)).any(is_open_cell))
}
