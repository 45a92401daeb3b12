use crate::support::*;

#[test]
fn a_name_is_added_rewritten_in_place_and_removed() {
    let mut model = Model::default();
    let beam = line(&mut model, 1.0);
    let label = |model: &Model| model.directory(beam).unwrap().label().into_owned();
    model.set_name(beam, "C1").unwrap();
    assert_eq!((types(&model), label(&model)), (vec![110, 406], "C1".into()));
    model.set_name(beam, "a long column").unwrap();
    assert_eq!((types(&model), label(&model)), (vec![110, 406], "".into()));
    assert_eq!(model.name(beam).unwrap(), "a long column");
    model.set_name(beam, "").unwrap();
    assert_eq!((types(&model), model.name(beam)), (vec![110, 0], None));
    assert!(model.pointers(beam).is_empty());
    assert!(model.set_name(beam, "a\nb").unwrap_err().to_string().contains("control character"));
}

#[test]
fn renaming_one_user_of_a_shared_name_leaves_the_other() {
    let point = || (0, 0, "116,0.,0.,0.,0,0,1,5;".to_owned());
    let mut model = file(&[point(), point(), (15, 0, "406,1,4Hboth;".into())]);
    model.set_name(id(1), "one").unwrap();
    assert_eq!([1, 3].map(|number| model.name(id(number)).unwrap()), ["one", "both"]);
}

#[test]
fn a_subfigure_is_named_in_its_own_parameter() {
    let mut model = Model::default();
    let member = line(&mut model, 1.0).id();
    let definition = subfigure(&mut model, "old", &[member]);
    model.set_name(definition, "a new name").unwrap();
    assert_eq!((model.get(definition).unwrap().name, model.len()), ("a new name".into(), 2));
}

#[test]
fn a_color_is_defined_once() {
    let mut model = Model::default();
    let lines = [line(&mut model, 1.0), line(&mut model, 2.0)];
    lines.iter().for_each(|&line| model.set_color(line, "#ff8000".parse().unwrap()).unwrap());
    assert_eq!(types(&model), [110, 110, 314]);
    assert_eq!(model.color(lines[1]), Color::rgb(255, 128, 0));
    assert!(model.set_color(id(9), Color::rgb(1, 2, 3)).is_err());
    assert_eq!(model.len(), 3);
}

#[test]
fn a_shared_matrix_is_not_overwritten() {
    let mut model = Model::default();
    let transform = matrix(&mut model, quarter_turn());
    let points = [(); 2].map(|()| model.add(&Point { transform, ..Point::new([0.0; 3]) }).unwrap());
    for (point, z) in [(points[0], 1.0), (points[0], 2.0)] {
        model.set_placement(point, Placement::translation([0.0, 0.0, z])).unwrap();
    }
    assert_eq!(types(&model), [124, 116, 116, 124]);
    assert_eq!(places(&model, points[0], [1.0, 0.0, 0.0]), [[1.0, 0.0, 2.0]]);
    assert_eq!(model.placement(points[1]).unwrap(), quarter_turn());

    let all = group(&mut model, &[points[0].id()]);
    assert!(
        model.set_placement(all, quarter_turn()).unwrap_err().message().contains("no matrix may")
    );
    assert!(model.set_placement(points[0], Placement::scaling(2.0)).is_err());
}

#[test]
fn a_move_reaches_each_entity_once_through_groups_and_instances() {
    let mut model = Model::default();
    let (part, free) = (line(&mut model, 1.0).id(), line(&mut model, 1.0).id());
    let definition = subfigure(&mut model, "part", &[part]);
    let shown = instance(&mut model, definition, [10.0, 0.0, 0.0]).id();
    let all = group(&mut model, &[shown, free]).id();
    let motion = quarter_turn().then(&Placement::translation([0.0, 0.0, 3.0]));
    model.move_by([all, part, free], motion).unwrap();
    assert_eq!(places(&model, part, [1.0, 0.0, 0.0]), [[0.0, 11.0, 3.0]]);
    assert_eq!(places(&model, free, [1.0, 0.0, 0.0]), [[0.0, 1.0, 3.0]]);
}

#[test]
fn an_array_turns_only_in_its_plane() {
    let mut model = plain(&["116,0.,0.,0.;", "412,1,1.,5.,0.,0.,2,1,10.,1.,0.,0,0;"]);
    let before = model.clone();
    let tilt = Placement::rotation([1.0, 0.0, 0.0], 1.0).unwrap();
    assert!(model.move_by([id(3)], tilt).unwrap_err().message().contains("only about the z axis"));
    assert_eq!(model, before);
    model.move_by([id(3)], quarter_turn()).unwrap();
    assert_eq!(places(&model, id(1), [1.0, 0.0, 0.0]), [[0.0, 6.0, 0.0], [0.0, 16.0, 0.0]]);
}
