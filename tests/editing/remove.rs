use iges::Param;

use crate::support::*;

#[test]
fn only_what_nothing_else_needs_goes_too() {
    let mut model = Model::default();
    let (own, common) = (line(&mut model, 1.0), line(&mut model, 2.0));
    let first = model.add(&CompositeCurve::new([own, common]).unwrap()).unwrap();
    let second = model.add(&CompositeCurve::new([common]).unwrap()).unwrap();
    model.set_name(first, "first").unwrap();
    model.set_placement(first, quarter_turn()).unwrap();
    [first, second].iter().for_each(|&id| model.set_color(id, Color::rgb(1, 2, 3)).unwrap());
    assert_eq!(model.remove([first]).unwrap(), [1, 5, 9, 11].map(id));
    assert_eq!(types(&model), [0, 110, 0, 102, 0, 0, 314]);

    model.compact().unwrap();
    assert_eq!(types(&model), [110, 102, 314]);
    assert_eq!(model.graph().uses(id(3)), [id(1), id(5)]);
}

#[test]
fn a_group_loses_a_member_and_its_members_lose_the_group() {
    let mut model = Model::default();
    let lines = [1.0, 2.0, 3.0].map(|length| line(&mut model, length).id());
    let all = group(&mut model, &lines);
    model.set_name(lines[2], "kept").unwrap();
    model.remove([lines[1]]).unwrap();
    assert_eq!(model.graph().members(all), [lines[0], lines[2]]);
    assert_eq!(subordinate(&model, lines[0]), Subordinate::Logical);

    assert_eq!(model.remove([all]).unwrap(), [all.id()]);
    assert!(model.pointers(lines[0]).is_empty());
    assert_eq!(subordinate(&model, lines[0]), Subordinate::Independent);
    assert_eq!(model.name(lines[2]).unwrap(), "kept");
}

#[test]
fn an_emptied_subfigure_goes_with_its_instances() {
    let mut model = Model::default();
    let (part, other) = (line(&mut model, 1.0).id(), line(&mut model, 2.0).id());
    let definition = subfigure(&mut model, "part", &[part]);
    let shown = instance(&mut model, definition, [0.0; 3]).id();
    let all = group(&mut model, &[shown, other]);
    assert_eq!(model.remove([part]).unwrap(), [part, definition.id(), shown]);
    assert_eq!(model.graph().members(all), [other]);
}

#[test]
fn a_count_that_stands_apart_from_its_list_is_kept_right() {
    let record = |form, text: &str| (form, 0, text.to_owned());
    let point = || record(0, "116,0.,0.,0.;");
    let mut model = file(&[point(), point(), point(), record(9, "402,1,2,1,3,5;")]);
    model.remove([id(3)]).unwrap();
    let left: SingleParent = model.get(Ref::new(id(7))).unwrap();
    assert_eq!((left.parent.id(), left.children), (id(1), vec![Ref::new(id(5))]));
    assert_eq!(model.remove([id(1)]).unwrap(), [id(1), id(7)]);
}

#[test]
fn a_needed_part_or_matrix_is_refused_and_a_color_is_not() {
    let mut model = Model::default();
    let segment = line(&mut model, 1.0);
    let path = model.add(&CompositeCurve::new([segment]).unwrap()).unwrap();
    model.set_placement(path, quarter_turn()).unwrap();
    model.set_color(path, Color::rgb(1, 2, 3)).unwrap();
    let before = model.clone();
    assert_eq!(
        model.remove([segment]).unwrap_err().to_string(),
        "entity D3 (102 Composite Curve), field segments: it cannot do without D1; remove both, or change this one first"
    );
    assert_eq!(model.remove([id(5)]).unwrap_err().field(), Some("transform"));
    assert_eq!(model, before);
    model.remove([id(7)]).unwrap();
    assert_eq!(model.directory(path).unwrap().color(), iges::CodeOrEntity::Code(0));
}

#[test]
fn an_unknown_entity_stops_only_the_edits_that_could_misdirect_it() {
    let mut model = Model::default();
    let (first, second) = (line(&mut model, 1.0), line(&mut model, 2.0));
    let private = unknown(&mut model, vec![Param::Integer(-3), Param::Integer(4)]);
    let error = model.remove([second]).unwrap_err();
    assert_eq!((error.kind(), error.entity()), (ErrorKind::Opaque, Some(private)));
    model.remove([first]).unwrap();
    assert!(model.compact().unwrap_err().message().contains("may point to D3"));

    assert_eq!(model.remove_opaque().unwrap(), [private]);
    model.compact().unwrap();
    assert_eq!(types(&model), [110]);
}

#[test]
fn dropping_a_misfit_takes_what_needs_it() {
    let mut model = plain(&["126,50,3;", "102,1,1;", "116,0.,0.,0.;"]);
    assert_eq!(model.remove_opaque().unwrap(), [id(1), id(3)]);
}
