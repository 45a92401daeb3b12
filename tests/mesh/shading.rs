//! Shaded pictures.

use std::f64::consts::{PI, TAU};
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::sync::{Arc, Mutex};

use iges::shape::{
    Body, BodyBuilder, Curve, DrawOptions, ExportOptions, FaceBuilder, Mode, Part, Profile,
    SewOptions, ShadedPicture, Shape, Surface, Viewpoint,
};
use iges::{Color, ErrorKind, Header, Placement, Unit};

type Pixel = [u8; 3];

const PAGE: Pixel = [255; 3];
const ORIGIN: [f64; 3] = [0.0; 3];
const Z: [f64; 3] = [0.0, 0.0, 1.0];

/// The sides of a box by the numbers of its corners: bottom, top, front, back, left and right.
const SIDES: [[usize; 4]; 6] =
    [[0, 2, 3, 1], [4, 5, 7, 6], [0, 1, 5, 4], [2, 6, 7, 3], [0, 4, 6, 2], [1, 3, 7, 5]];

/// Inside its margins, the page is 90 pixels square.
fn page() -> DrawOptions {
    DrawOptions::new().size(100, 100)
}

fn from(view: Viewpoint, shape: &Shape) -> ShadedPicture {
    page().view(view).draw_shape_shaded(shape).unwrap()
}

fn corners(low: [f64; 3], high: [f64; 3]) -> [[f64; 3]; 8] {
    std::array::from_fn(|corner| std::array::from_fn(|axis| [low, high][corner >> axis & 1][axis]))
}

fn block(low: [f64; 3], high: [f64; 3]) -> Shape {
    Body::from_mesh(&corners(low, high), SIDES).unwrap().into()
}

fn polygon(points: &[[f64; 3]]) -> Shape {
    let mut builder = BodyBuilder::new(1e-6).unwrap();
    let vertices: Vec<_> = points.iter().map(|&point| builder.add_vertex(point).unwrap()).collect();
    builder.add_polygon(&vertices).unwrap();
    builder.into_sheet().unwrap().into()
}

/// The sides of a unit cube, each a sheet of its own.
fn loose_sides() -> [Shape; 6] {
    SIDES.map(|side| polygon(&side.map(|corner| corners(ORIGIN, [1.0; 3])[corner])))
}

fn sphere() -> Shape {
    let south = [0.0, 0.0, -1.0];
    let arc = Curve::arc_through(south, [1.0, 0.0, 0.0], Z).unwrap();
    let half = Curve::composite([arc, Curve::line(Z, south).unwrap()]).unwrap();
    Profile::new(half).revolve(ORIGIN, Z, TAU).unwrap().into()
}

/// 2 to the power of `doublings` instances of a shape, all in one place.
fn pile(mut shape: Shape, doublings: usize) -> Shape {
    for _ in 0..doublings {
        let instance = Part::new(shape).instance(Placement::IDENTITY);
        shape = Shape::group([instance.clone(), instance]);
    }
    shape
}

fn at(picture: &ShadedPicture, x: usize, y: usize) -> Pixel {
    picture.rgb.as_chunks().0[y * picture.width as usize + x]
}

fn count(picture: &ShadedPicture, test: impl Fn(Pixel) -> bool) -> usize {
    picture.rgb.as_chunks().0.iter().filter(|&&pixel| test(pixel)).count()
}

fn is_ink(pixel: Pixel) -> bool {
    pixel.iter().all(|&byte| byte < 110)
}

/// The standard color that a lit pixel is a shade of. Any gray is black.
fn hue(pixel: Pixel) -> Color {
    let darkest = *pixel.iter().min().unwrap();
    match pixel.map(|byte| byte - darkest > 50) {
        [true, false, false] => Color::Red,
        [false, true, false] => Color::Green,
        [false, false, true] => Color::Blue,
        [true, true, false] => Color::Yellow,
        [true, false, true] => Color::Magenta,
        [false, true, true] => Color::Cyan,
        _ => Color::Black,
    }
}

/// The greatest difference between two pictures in any byte.
fn difference(first: &ShadedPicture, second: &ShadedPicture) -> u8 {
    first.rgb.iter().zip(&second.rgb).map(|(a, b)| a.abs_diff(*b)).max().unwrap()
}

#[test]
fn each_named_view_shows_its_own_side_of_a_box() {
    let sides = [
        (Viewpoint::Bottom, Color::Red),
        (Viewpoint::Top, Color::Green),
        (Viewpoint::Front, Color::Blue),
        (Viewpoint::Back, Color::Yellow),
        (Viewpoint::Left, Color::Magenta),
        (Viewpoint::Right, Color::Cyan),
    ];
    let mut cube = Body::from_mesh(&corners(ORIGIN, [1.0; 3]), SIDES).unwrap();
    for (attributes, (_, color)) in cube.face_attributes_mut().zip(sides) {
        attributes.color = color;
    }
    let cube = Shape::from(cube);

    for (view, color) in sides {
        // The outline darkens the outermost of the 90 pixels, and one beyond them.
        let picture = from(view, &cube);
        assert_eq!(hue(at(&picture, 50, 50)), color, "{view:?}");
        assert_eq!(count(&picture, |pixel| pixel == at(&picture, 50, 50)), 88 * 88, "{view:?}");
        assert_eq!(count(&picture, |pixel| pixel != PAGE), 92 * 92, "{view:?}");
    }

    let hues = |picture| [(50, 25), (30, 60), (70, 60)].map(|(x, y)| hue(at(&picture, x, y)));
    assert_eq!(hues(from(Viewpoint::Iso, &cube)), [Color::Green, Color::Blue, Color::Cyan]);
    let from_behind = page().view_from([-3.0, 3.0, 3.0]).draw_shape_shaded(&cube).unwrap();
    assert_eq!(hues(from_behind), [Color::Green, Color::Yellow, Color::Magenta]);
}

#[test]
fn a_sphere_is_a_smooth_disc_with_an_outline_and_no_seam() {
    let ball = sphere().with_color(Color::Red);

    for view in [Viewpoint::Right, Viewpoint::Top, Viewpoint::Iso] {
        let picture = from(view, &ball);
        let area = count(&picture, |pixel| pixel[1] < 140 || hue(pixel) == Color::Red) as f64;
        assert!((area / (PI * 45.6 * 45.6) - 1.0).abs() < 0.01, "{view:?}: {area}");

        for degrees in 0..360 {
            let (sine, cosine) = f64::from(degrees).to_radians().sin_cos();
            let along = |radius: f64| {
                at(&picture, (50.0 + radius * cosine) as usize, (50.0 + radius * sine) as usize)
            };
            let [x, y] = [cosine, sine].map(|part| (49.5 + 45.0 * part) as usize);
            let at_outline = [(x, y), (x + 1, y), (x, y + 1), (x + 1, y + 1)];
            assert!(
                at_outline.iter().any(|&(x, y)| is_ink(at(&picture, x, y))),
                "{view:?} {degrees}"
            );
            assert_eq!(along(47.5), PAGE);
            for radius in 0..38 {
                let radius = f64::from(radius);
                assert!(along(radius)[0].abs_diff(along(radius + 1.0)[0]) < 12, "{view:?}");
            }
        }
        assert!(at(&picture, 35, 30)[0] > at(&picture, 65, 70)[0] + 40, "lit from the upper left");
    }
}

#[test]
fn the_outline_of_a_cone_reaches_its_tip() {
    let half = Curve::polygon([ORIGIN, [1.0, 0.0, 0.0], [0.0, 0.0, 2.0]]).unwrap();
    let cone = Profile::new(half).revolve(ORIGIN, Z, TAU).unwrap().into();
    let picture = page().view_from([0.3, -1.0, 0.0]).draw_shape_shaded(&cone).unwrap();

    for y in 12..92 {
        let half_width = (y - 5) / 2;
        for x in [50 - half_width, 50 + half_width] {
            assert!((x - 2..x + 2).any(|x| is_ink(at(&picture, x, y))), "{x} {y}");
        }
        assert!(!is_ink(at(&picture, 50, y)));
    }
}

#[test]
fn a_crease_within_a_face_is_drawn_whether_or_not_it_is_the_seam() {
    let diamond = [[0.0, -1.0, 0.0], [1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [-1.0, 0.0, 0.0]];
    let wall = Surface::extruded(&Curve::polygon(diamond).unwrap(), [0.0, 0.0, 2.0]).unwrap();
    let tube = Body::from_face(FaceBuilder::new(wall), 1e-6).unwrap().into();

    for view in [Viewpoint::Front, Viewpoint::Back] {
        let picture = from(view, &tube);
        assert!((10..90).all(|y| at(&picture, 49, y)[0] + 50 < at(&picture, 40, y)[0]), "{view:?}");
    }
}

#[test]
fn a_slanted_edge_is_antialiased() {
    let picture = from(Viewpoint::Top, &polygon(&[ORIGIN, [9.0, 0.0, 0.0], [9.0, 1.0, 0.0]]));

    // The edge climbs one pixel in nine, so it covers a different part of each of those.
    let mut shades: Vec<Pixel> = (46..55).map(|x| at(&picture, x, 49)).collect();
    shades.dedup();
    assert_eq!(shades.len(), 9, "{shades:?}");
}

#[test]
fn the_nearer_body_hides_the_farther_in_either_order() {
    let small = block([3.0, 3.0, 2.0], [6.0, 6.0, 3.0]).with_color(Color::Red);
    let large = block(ORIGIN, [9.0, 9.0, 1.0]).with_color(Color::Blue);

    for members in [[small.clone(), large.clone()], [large.clone(), small]] {
        let both = Shape::group(members);
        let picture = from(Viewpoint::Top, &both);
        assert_eq!(count(&picture, |pixel| pixel == at(&picture, 50, 50)), 28 * 28);
        assert_eq!([50, 20].map(|x| hue(at(&picture, x, 50))), [Color::Red, Color::Blue]);
        assert_eq!(from(Viewpoint::Bottom, &both), from(Viewpoint::Bottom, &large));
    }
}

#[test]
fn a_cube_shows_its_near_edges_unbroken_and_hides_the_far_ones() {
    let picture = from(Viewpoint::Iso, &block(ORIGIN, [1.0; 3]));

    // From the middle of the page, a near edge runs down and a far one runs up.
    for offset in 3..40 {
        assert_eq!(at(&picture, 50, 50 + offset), at(&picture, 50, 70));
        assert_eq!(at(&picture, 50, 50 - offset), at(&picture, 45, 25));
    }
    assert!(is_ink(at(&picture, 50, 70)));
}

#[test]
fn no_edge_shows_through_a_wall_a_tenth_of_a_pixel_thick() {
    let wall = block(ORIGIN, [90.0, 90.0, 0.1]);
    let ribbed = Shape::group([wall.clone(), block([50.0, 30.0, -0.5], [60.0, 60.0, 0.0])]);

    for direction in [Z, [1.0, -1.0, 1.0], [0.3, 1.0, 0.2]] {
        let draw = |shape| page().view_from(direction).draw_shape_shaded(shape).unwrap();
        assert!(difference(&draw(&ribbed), &draw(&wall)) <= 1, "{direction:?}");
    }
}

#[test]
fn a_mirrored_or_stretched_instance_is_lit_as_the_shape_that_it_makes() {
    let rows = [[-2.0, 0.0, 0.0, 0.0], [0.0, 1.0, 0.0, 0.0], [0.0, 0.0, 1.0, 0.0]];
    let slope = |x: f64| polygon(&[[x, 0.0, 0.0], [0.0, 2.0, 0.0], [0.0, 0.0, 1.0]]);

    let instance =
        from(Viewpoint::Top, &Part::new(slope(1.0)).instance(Placement::from_rows(rows)));
    assert!(difference(&instance, &from(Viewpoint::Top, &slope(-2.0))) <= 1);
    assert_ne!(at(&instance, 70, 70), at(&from(Viewpoint::Top, &slope(2.0)), 30, 70));
}

#[test]
fn the_back_of_a_sheet_is_lit_as_its_front() {
    let [a, b, c] = [[2.0, 0.0, 0.0], [0.0, 2.0, 0.0], [0.0, 0.0, 1.0]];
    let front = from(Viewpoint::Top, &polygon(&[a, b, c]));

    assert!(difference(&front, &from(Viewpoint::Top, &polygon(&[c, b, a]))) <= 1);
    assert!(at(&front, 30, 70).iter().all(|byte| (128..240).contains(byte)));
}

#[test]
fn white_and_black_parts_show_their_form() {
    for color in [Color::White, Color::Black] {
        let picture = from(Viewpoint::Iso, &block(ORIGIN, [1.0; 3]).with_color(color));
        let [top, left, right, edge] =
            [(50, 25), (30, 60), (70, 60), (50, 70)].map(|(x, y)| at(&picture, x, y)[0]);

        assert!(top < 245 && top > left + 5 && left > right + 5, "{top} {left} {right}");
        assert!(edge < left);
    }
}

#[test]
fn curves_and_points_show_on_a_face_and_not_behind_it() {
    let line = Curve::line([1.0, 4.45, 1.0], [8.0, 4.45, 1.0]).unwrap();
    let shape = Shape::group([
        block(ORIGIN, [9.0, 9.0, 1.0]),
        Shape::from(line).with_color(Color::Red),
        Shape::point([4.5, 7.0, 1.0]).with_color(Color::Blue),
    ]);

    let above = from(Viewpoint::Top, &shape);
    assert!((16..84).all(|x| hue(at(&above, x, 50)) == Color::Red));
    assert_eq!(at(&above, 50, 25), [0, 0, 255]);
    assert_eq!(count(&from(Viewpoint::Bottom, &shape), |pixel| hue(pixel) != Color::Black), 0);
}

#[test]
fn a_lone_point_is_a_dot_in_the_middle() {
    let picture = page().draw_shape_shaded(&Shape::point([1e9, -5.0, 3.0])).unwrap();

    assert!(is_ink(at(&picture, 50, 50)));
    assert!((12..25).contains(&count(&picture, |pixel| pixel != PAGE)));
}

#[test]
fn only_sewing_that_is_asked_for_marks_and_lists_the_open_edges() {
    let [bottom, _, front, back, left, right] = loose_sides();
    let open_box = Shape::group([bottom, front, back, left, right]).with_color(Color::Green);
    let is_red = |pixel| hue(pixel) == Color::Red;

    let plain = from(Viewpoint::Top, &open_box);
    assert_eq!((plain.open_edges.len(), count(&plain, is_red)), (0, 0));

    let sewn = page().view(Viewpoint::Top).sew(SewOptions::new());
    let marked = sewn.draw_shape_shaded(&open_box).unwrap();
    assert_eq!(marked.open_edges.len(), 4);
    assert_eq!(count(&marked, is_red), 94 * 94 - 86 * 86 - 4);
    assert_eq!(count(&marked, |pixel| hue(pixel) == Color::Green), 0);

    // From below, the far corner of the rim is behind the box.
    let from_below = sewn.view_from([1.0, -1.0, -1.0]).draw_shape_shaded(&open_box).unwrap();
    assert!((35..42).any(|y| is_red(at(&from_below, 30, y))));
}

#[test]
fn a_model_of_loose_faces_looks_like_the_solid_that_it_came_from() {
    let solid = block(ORIGIN, [1.0, 2.0, 3.0]).with_color(Color::Cyan);
    let export = ExportOptions::new().mode(Mode::Faces);
    let model = export.export(Header::new("box", Unit::Inch), &solid).unwrap();

    let picture = page().draw_shaded(&model).unwrap();
    assert!(difference(&picture, &from(Viewpoint::Iso, &solid)) <= 4);
    assert!(picture.skipped_faces.is_empty());
}

#[test]
fn too_much_work_and_bad_options_are_errors() {
    let cube = block(ORIGIN, [1.0; 3]);
    let error = |options: DrawOptions, shape: &Shape| options.draw_shape_shaded(shape).unwrap_err();

    let overlapping = error(page().size(8192, 8192), &pile(cube.clone(), 8));
    assert_eq!(overlapping.kind(), ErrorKind::Limit);
    assert!(overlapping.message().contains("a smaller page"), "{overlapping}");
    assert_eq!(error(page(), &pile(cube.clone(), 28)).kind(), ErrorKind::Limit);

    assert_eq!(error(page().size(15, 100), &cube).field(), Some("size"));
    for direction in [ORIGIN, [f64::NAN, 0.0, 1.0], [f64::INFINITY, 0.0, 0.0]] {
        assert_eq!(error(page().view_from(direction), &cube).field(), Some("view"));
    }
    let empty = Shape::group(Vec::<Shape>::new());
    assert_eq!(error(page(), &empty).message(), "there is nothing to draw");
}

#[test]
fn progress_rises_to_its_total() {
    let reports = Arc::new(Mutex::new(Vec::new()));
    let sink = Arc::clone(&reports);
    let options = page().progress(move |progress| sink.lock().unwrap().push(progress));
    options.draw_shape_shaded(&sphere()).unwrap();

    let reports = reports.lock().unwrap();
    assert!(reports.len() > 2 && reports.is_sorted_by_key(|progress| progress.done));
    assert!(reports.last().is_some_and(|last| last.done == last.total));
}

#[test]
fn options_with_a_callback_keep_their_traits() {
    fn copy<T: Clone + Send + Sync + Unpin + UnwindSafe + RefUnwindSafe>(value: &T) -> T {
        value.clone()
    }
    assert_eq!(copy(&page().progress(|_| {})), page());
}
