use crate::support::*;

#[test]
fn a_back_pointer_is_no_use_and_a_directory_pointer_is_one() {
    let mut model = Model::default();
    let transform = matrix(&mut model, quarter_turn());
    let (first, second) = (line(&mut model, 1.0).id(), line(&mut model, 2.0).id());
    model.edit_directory(first, |entry| entry.set_transform(transform.map(Ref::id))).unwrap();
    let both = group(&mut model, &[second, first, second]).id();
    let graph = model.graph();
    assert_eq!(graph.uses(first), [id(1)]);
    assert_eq!(graph.uses(both), [first, second]);
    assert_eq!(graph.members(both), [second, first, second]);
    assert_eq!((graph.users(first), graph.users(both)), (vec![both], vec![]));
    assert_eq!(graph.roots(), [both]);
    assert!(graph.uses(id(99)).is_empty() && graph.members(first).is_empty());
}

#[test]
fn the_first_matrix_of_a_chain_acts_first_and_a_parent_last() {
    let mut model = Model::default();
    let shift = matrix(&mut model, Placement::translation([10.0, 0.0, 0.0]));
    let turn = Transform { transform: shift, ..Transform::new(quarter_turn()).unwrap() };
    let transform = Some(model.add(&turn).unwrap());
    let child = model.add(&Line { start: [0.0; 3], end: [1.0; 3], transform }).unwrap();
    assert_eq!(model.placement(child).unwrap().apply([1.0, 0.0, 0.0]), [10.0, 1.0, 0.0]);

    let transform = matrix(&mut model, quarter_turn());
    model.add(&CompositeCurve { segments: vec![child.into()], transform }).unwrap();
    group(&mut model, &[child.id()]);
    assert_eq!(places(&model, child, [1.0, 0.0, 0.0]), [[-1.0, 10.0, 0.0]]);
}

#[test]
fn an_instance_scales_then_turns_then_moves() {
    let mut model = Model::default();
    let part = line(&mut model, 1.0);
    let definition = subfigure(&mut model, "part", &[part.id()]);
    let transform = matrix(&mut model, quarter_turn());
    let translation = [100.0, 0.0, 0.0];
    model.add(&SubfigureInstance { definition, translation, scale: 2.0, transform }).unwrap();
    instance(&mut model, definition, [0.0, 0.0, 5.0]);
    assert_eq!(places(&model, part, [1.0, 0.0, 0.0]), [[100.0, 2.0, 0.0], [1.0, 0.0, 5.0]]);
}

#[test]
fn arrays_and_solid_assemblies_place_each_copy() {
    let grid = plain(&["116,0.,0.,0.;", "412,1,1.,5.,0.,0.,2,3,10.,1.,0.,2,1,1,5;"]);
    let expected = [[5.0, 1.0, 0.0], [5.0, 2.0, 0.0], [15.0, 0.0, 0.0], [15.0, 2.0, 0.0]];
    assert_eq!(places(&grid, id(1), [0.0; 3]), expected);

    let ring = plain(&["116,0.,0.,0.;", "414,1,4,0.,0.,1.,2.,0.,1.5707963267948966,2,0,2,3;"]);
    assert_eq!(places(&ring, id(1), [0.0; 3]), [[0.0, 2.0, 1.0], [-2.0, 0.0, 1.0]]);

    let shift = "124,1.,0.,0.,7.,0.,1.,0.,0.,0.,0.,1.,0.;";
    let assembly = plain(&["158,1.;", shift, "184,2,1,1,0,3;"]);
    assert_eq!(places(&assembly, id(1), [0.0; 3]), [[0.0; 3], [7.0, 0.0, 0.0]]);
    assert_eq!(assembly.graph().members(id(5)), [id(1), id(1)]);
}

#[test]
fn a_placement_has_an_inverse_unless_it_flattens() {
    let place = Placement::frame([1.0, 2.0, 3.0], [0.0, 2.0, 0.0], [0.0, 1.0, 1.0]).unwrap();
    assert_eq!(place.apply([1.0, 10.0, 100.0]), [11.0, 102.0, 4.0]);
    let stretched = place.then(&Placement::scaling(2.0));
    assert_eq!(stretched.then(&stretched.inverse().unwrap()), Placement::IDENTITY);
    assert_eq!(Placement::scaling(0.0).inverse(), None);
    let parallel = Placement::frame([0.0; 3], [1.0; 3], [2.0; 3]).unwrap_err();
    assert_eq!(parallel.to_string(), "field x_axis: [2.0, 2.0, 2.0] is parallel to the z axis");
}
