//! A C2 cubic that follows a function of which only values are known.
//!
//! The method is adaptive spline interpolation: each round interpolates the function at the breaks,
//! and halves every span that strays. [`fit_curve`](super::fit_curve()) is local and cheaper, but
//! it needs derivatives, is only C1, and takes two control points for a span where this takes one.

use super::fit::{halves, max_deviation};
use super::tolerance::DIFFERENCE_STEP;
use super::{End, Ends, Fit, Interpolant, Spline, divide, fraction_of, lerp, spans, width};
use super::{chord_lengths, repeat_distance};
use crate::error::{Error, Result};
use crate::math::{MIN_SPAN, Vec3};

/// The number of spans in the first round.
const FIRST_SPANS: usize = 4;

/// Every round also compares the spline with the function at this many even steps, so that a narrow
/// feature is not missed while the spans are wide. It is prime, to keep out of step with a period.
const SURVEY_STEPS: usize = 1009;

/// The fractions of each span at which it is compared with the function. They are not simple
/// fractions, for the same reason.
const PROBES: [f64; 3] = [0.19, 0.52, 0.83];

/// A span is halved if it strays by more than this fraction of the tolerance. The rest is a margin
/// for what lies between the probes.
const TARGET: f64 = 0.5;

/// Refinement stops before there are more spans than this, which bounds the time spent on noise.
const MAX_SPANS: usize = 1 << 17;

/// A span reaches [`MIN_SPAN`] in about 32 rounds. As many again let its neighbors settle.
const MAX_ROUNDS: usize = 64;

/// A closed function is smooth at its seam if its differences on the two sides agree to this
/// fraction. Curvature alone parts them by about 6e-6 for each turn that the function makes.
const SAME_DIFFERENCE: f64 = 1e-3;

/// Fits a spline to `function` over `range`, with the function's own parameter. Returns it with the
/// parameter near which it strays most.
///
/// It fails if `function` does, or does not move. A missed tolerance is left to the caller.
pub(crate) fn follow(
    range: [f64; 2],
    tolerance: f64,
    mut function: impl FnMut(f64) -> Result<Vec3>,
) -> Result<(Fit<Spline>, f64)> {
    let survey = Samples::of(divide(range, SURVEY_STEPS).collect(), &mut function)?;
    if !survey.parameters.is_sorted_by(|a, b| a < b) {
        return Err(Error::invalid(format!("the range {range:?} is too narrow to divide")));
    }
    let rounding = repeat_distance(&survey.points);
    if chord_lengths(&survey.points).iter().all(|&length| length <= rounding) {
        return Err(Error::invalid("the function stays at one point"));
    }

    let is_closed = survey.points[0].distance(survey.points[SURVEY_STEPS]) <= rounding;
    let ends = if is_closed && is_smooth_at_seam(range, &mut function)? {
        Ends::Periodic
    } else {
        Ends::Open([End::NotAKnot; 2])
    };

    let mut breaks: Vec<f64> = divide(range, FIRST_SPANS).collect();
    let mut round = 1;
    loop {
        let mut nodes = Samples::of(breaks, &mut function)?;
        if is_closed {
            nodes.points[nodes.parameters.len() - 1] = nodes.points[0];
        }
        let interpolant = Interpolant::new(&nodes.parameters, &nodes.points, ends);
        let deviations = deviations(&interpolant, &nodes.parameters, &survey, &mut function)?;

        breaks = halve_coarse(&nodes.parameters, &deviations, TARGET * tolerance);
        let is_settled = breaks.len() == nodes.parameters.len();
        if is_settled || breaks.len() > MAX_SPANS + 1 || round == MAX_ROUNDS {
            let deviation = deviations.iter().copied().fold(0.0, max_deviation);
            let worst = deviations.iter().position(|&found| found == deviation).unwrap_or(0);
            let fit = Fit { value: interpolant.to_spline(), deviation };
            return Ok((fit, nodes.parameters[worst]));
        }
        round += 1;
    }
}

/// The function's points at increasing parameters.
struct Samples {
    parameters: Vec<f64>,
    points: Vec<Vec3>,
}

impl Samples {
    fn of(parameters: Vec<f64>, function: impl FnMut(f64) -> Result<Vec3>) -> Result<Self> {
        let points = parameters.iter().copied().map(function).collect::<Result<_>>()?;
        Ok(Self { parameters, points })
    }
}

fn is_smooth_at_seam(
    range: [f64; 2],
    mut function: impl FnMut(f64) -> Result<Vec3>,
) -> Result<bool> {
    let leaving = function(lerp(range, DIFFERENCE_STEP))? - function(range[0])?;
    let arriving = function(range[1])? - function(lerp(range, 1.0 - DIFFERENCE_STEP))?;
    Ok(leaving.distance(arriving) <= SAME_DIFFERENCE * leaving.length())
}

/// How far each span is from the function, at the probes and at the samples of the survey.
fn deviations(
    interpolant: &Interpolant<'_>,
    breaks: &[f64],
    survey: &Samples,
    mut function: impl FnMut(f64) -> Result<Vec3>,
) -> Result<Vec<f64>> {
    let mut surveyed = survey.parameters.iter().zip(&survey.points).peekable();
    let mut deviations = Vec::with_capacity(breaks.len());
    for (index, span) in spans(breaks).enumerate() {
        let mut deviation = 0.0;
        let mut compare = |parameter: f64, expected: Vec3| {
            let found = interpolant.point(index, fraction_of(span, parameter));
            deviation = max_deviation(deviation, found.distance(expected));
        };

        for parameter in PROBES.map(|fraction| lerp(span, fraction)) {
            compare(parameter, function(parameter)?);
        }
        while let Some((&parameter, &point)) = surveyed.next_if(|(at, _)| **at <= span[1]) {
            compare(parameter, point);
        }
        deviations.push(deviation);
    }
    Ok(deviations)
}

/// `breaks`, with a new one in the middle of each span that strays by more than `target` and is
/// wide enough to halve. Halving is no cure for an overflow.
fn halve_coarse(breaks: &[f64], deviations: &[f64], target: f64) -> Vec<f64> {
    let min_width = 2.0 * MIN_SPAN * (breaks[breaks.len() - 1] - breaks[0]);
    let mut finer = vec![breaks[0]];
    for (span, &deviation) in spans(breaks).zip(deviations) {
        if deviation > target
            && deviation.is_finite()
            && width(span) > min_width
            && let Some([[_, middle], _]) = halves(span)
        {
            finer.push(middle);
        }
        finer.push(span[1]);
    }
    finer
}
