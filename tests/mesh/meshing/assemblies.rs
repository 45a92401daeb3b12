//! Instances, attributes, and the result on any number of cores.

use std::sync::{Arc, Mutex};

use iges::Header;

use super::support::*;

#[test]
fn each_instance_has_the_triangles_of_its_part_in_its_own_place_and_color() {
    let pin = Part::new(Shape::from(rod(1.0, 5.0)).with_name("pin").with_color(Color::Yellow));
    let moved = pin.instance(Placement::translation([10.0, 0.0, 0.0])).with_color(Color::Red);
    let mesh = mesh(Shape::group([pin.instance(Placement::IDENTITY), moved]));

    let all: Vec<[DVec3; 3]> = triangles(&mesh).collect();
    let (first, second) = all.split_at(all.len() / 2);
    assert_eq!(all.len(), mesh.triangle_count());
    for (first, second) in first.iter().zip(second) {
        assert_eq!(first.map(|corner| corner + 10.0 * DVec3::X), *second);
    }

    for (index, &face) in mesh.triangle_faces().iter().enumerate() {
        let face = &mesh.faces()[face as usize];
        assert!(face.triangles.contains(&index));
        assert_eq!(face.attributes.name.as_deref(), Some("pin"));
        assert_eq!(
            face.attributes.color,
            if index < first.len() { Color::Yellow } else { Color::Red }
        );
    }
}

#[test]
fn each_face_names_its_entity() {
    let options = ExportOptions::new().mode(Mode::Faces);
    let model = options.export(Header::default(), &rod(1.0, 5.0).into()).unwrap();
    let mesh = mesh(ImportOptions::new().import(&model).unwrap().shape);

    let trimmed_surfaces = model.entries().filter(|(_, entry)| entry.entity_type() == 144);
    let expected: Vec<_> = trimmed_surfaces.map(|(id, _)| Some(id)).collect();
    let sources: Vec<_> = mesh.faces().iter().map(|face| face.attributes.source).collect();
    assert_eq!(sources, expected);
}

#[test]
fn a_mirrored_and_stretched_instance_is_not_inside_out() {
    let rows = [[-1.0, 0.0, 0.0, 0.0], [0.0, 2.0, 0.0, 0.0], [0.0, 0.0, 3.0, 0.0]];
    let mesh = mesh(Part::new(ball(1.0)).instance(Placement::from_rows(rows)));

    assert_near("ellipsoid", volume(&mesh), 8.0 * PI, 0.02);
    for (&position, &normal) in mesh.positions().iter().zip(mesh.normals()) {
        let gradient = DVec3::from(position) / DVec3::new(1.0, 4.0, 9.0);
        assert!(gradient.normalize().distance(normal.into()) < 1e-5);
    }
}

#[test]
fn a_magnified_instance_meets_the_deflection() {
    let giant = Part::new(ball(1.0)).instance(Placement::scaling(100.0));
    let mesh = mesh_with(MeshOptions::new().deflection(0.2), giant);
    assert!(deviation(&mesh, |point| point.length() - 100.0) <= 0.24);
}

#[test]
fn the_result_is_the_same_on_one_thread_and_on_several() {
    let holes = (1..30).map(|step| circle([3.0 * f64::from(step), 5.0], 1.0));
    let plate = extruded(holes.fold(Profile::new(rectangle(90.0, 10.0)), Profile::hole), 2.0);
    let [alone, together] = [1, 4].map(|threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| mesh(Shape::group([plate.clone(), ball(4.0)])))
    });

    assert_eq!(alone.positions(), together.positions());
    assert_eq!(alone.indices(), together.indices());
}

#[test]
fn progress_counts_the_faces() {
    let reports = Arc::new(Mutex::new(Vec::new()));
    let log = Arc::clone(&reports);
    let options =
        MeshOptions::new().progress(move |it| log.lock().unwrap().push([it.done, it.total]));
    mesh_with(options, rod(1.0, 5.0));

    let mut reports = reports.lock().unwrap().clone();
    reports.sort_unstable();
    reports.dedup();
    assert_eq!(reports, [[1, 3], [2, 3], [3, 3]]);
}

#[test]
fn a_polyline_keeps_just_its_corners() {
    let hook = Curve::polyline([[0.0; 3], [1.0, 0.0, 0.0], [0.0, 1.0, 0.0]]).unwrap();
    let mut obj = Vec::new();
    mesh(hook).write_obj(&mut obj).unwrap();

    let obj = String::from_utf8(obj).unwrap();
    assert!(obj.ends_with("v 0.0 0.0 0.0\nv 1.0 0.0 0.0\nv 0.0 1.0 0.0\nl 1 2 3\n"), "{obj}");
}

#[test]
fn a_shape_with_no_face_has_no_triangle() {
    for shape in [Shape::group(Vec::<Shape>::new()), Shape::point(Z), circle([0.0; 2], 1.0).into()]
    {
        assert!(mesh(shape).indices().is_empty());
    }
}
