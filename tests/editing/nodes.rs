//! Moving the nodes of a finite element mesh.

use crate::support::*;

const UNIT_MATRIX: &str = "124,1.,0.,0.,0.,0.,1.,0.,0.,0.,0.,1.,0.;";

/// Where a node is, by the form of its matrix and then by its whole chain.
fn position(model: &Model, number: u32) -> [f64; 3] {
    let node: Node = model.get(Ref::new(id(number))).unwrap();
    let [radius, second, third] = node.coordinates;
    let (sin, cos) = second.to_radians().sin_cos();

    let local = match model.get(node.transform.unwrap()).unwrap().form {
        TransformForm::Cartesian => node.coordinates,
        TransformForm::Cylindrical => [radius * cos, radius * sin, third],
        TransformForm::Spherical => {
            let (y, x) = third.to_radians().sin_cos();
            [radius * sin * x, radius * sin * y, radius * cos]
        }
        form => panic!("{form:?} is no coordinate system"),
    };
    places(model, id(number), local)[0]
}

#[test]
fn a_node_keeps_its_kind_of_coordinates() {
    for (form, node) in [(10, "134,0.,4.,0.;"), (11, "134,4.,90.,0.;"), (12, "134,4.,90.,90.;")] {
        let mut model = file(&[(form, 0, UNIT_MATRIX), (0, 1, node)]);

        model.move_by([id(3)], Placement::translation([1.0, 0.0, 2.0])).unwrap();
        assert_eq!((position(&model, 3), model.len()), ([1.0, 4.0, 2.0], 2));

        model.move_by([id(3)], quarter_turn()).unwrap();
        assert_eq!(position(&model, 3), [-4.0, 1.0, 2.0]);

        let len = model.len();
        model.move_by([id(3)], quarter_turn()).unwrap();
        assert_eq!((position(&model, 3), model.len()), ([-1.0, -4.0, 2.0], len));

        model.set_placement(id(3), quarter_turn()).unwrap();
        assert_eq!(position(&model, 3), [-4.0, 0.0, 0.0]);
        assert_eq!(
            model.get(Ref::<Transform>::new(id(1))).unwrap().placement(),
            Placement::IDENTITY
        );
    }
}

#[test]
fn a_node_without_a_matrix_gets_a_cartesian_system() {
    let mut model = plain(&["134,1.,2.,3.;", "134,0.,0.,0.;"]);
    model.move_by([id(1), id(3)], Placement::translation([1.0, 0.0, 0.0])).unwrap();

    assert_eq!([position(&model, 1), position(&model, 3)], [[2.0, 2.0, 3.0], [1.0, 0.0, 0.0]]);
    assert_eq!(types(&model), [134, 134, 124]);
}

#[test]
fn a_shared_system_is_copied_once_for_the_nodes_that_move() {
    let node = (0, 1, "134,4.,90.,0.,1;");
    let mut model = file(&[(11, 0, UNIT_MATRIX), node, node, node]);
    model.move_by([id(3), id(5)], Placement::translation([1.0, 0.0, 0.0])).unwrap();

    let positions = [3, 5, 7].map(|number| position(&model, number));
    assert_eq!(positions, [[1.0, 4.0, 0.0], [1.0, 4.0, 0.0], [0.0, 4.0, 0.0]]);
    assert_eq!(types(&model), [124, 134, 134, 134, 124]);

    let moved: Node = model.get(Ref::new(id(3))).unwrap();
    assert_eq!(moved.displacement_system, moved.transform);
}

#[test]
fn global_displacements_turn_with_their_node() {
    let mut model = file(&[(11, 0, UNIT_MATRIX), (0, 1, "134,4.,90.,0.;")]);
    model.move_by([id(3)], quarter_turn()).unwrap();

    let node: Node = model.get(Ref::new(id(3))).unwrap();
    let system = model.get(node.displacement_system.unwrap()).unwrap();
    let outer = model.get(system.transform.unwrap()).unwrap();
    assert_eq!(system.form, TransformForm::Cartesian);
    assert_eq!(system.placement().then(&outer.placement()), quarter_turn());
}
