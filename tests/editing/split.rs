//! Extracting and merging.

use iges::Param;

use crate::support::*;

#[test]
fn an_extract_keeps_its_frame_and_leaves_the_siblings() {
    let mut model = Model::default();
    let [other, wanted, free] = [1.0, 2.0, 3.0].map(|length| line(&mut model, length).id());
    let definition = subfigure(&mut model, "part", &[other, wanted]);
    let copies = [1.0, 2.0].map(|x| instance(&mut model, definition, [x, 0.0, 0.0]).id());
    let all = group(&mut model, &[free, copies[0], copies[1]]);
    model.set_name(all, "everything").unwrap();

    let part = model.extract([wanted]).unwrap();
    assert_eq!(types(&part), [110, 308, 408, 408, 402, 406]);
    assert_eq!(part.get(Ref::<Line>::new(id(1))).unwrap().end, [2.0, 0.0, 0.0]);
    assert_eq!(places(&part, id(1), [0.0; 3]), [[1.0, 0.0, 0.0], [2.0, 0.0, 0.0]]);
    assert_eq!(part.graph().members(id(9)), [id(5), id(7)]);
    assert_eq!(part.pointers(id(5))[1].target, id(9));
    assert_eq!(part.name(id(9)).unwrap(), "everything");

    let one = model.extract([copies[1]]).unwrap();
    assert_eq!(types(&one), [110, 110, 308, 408, 402, 406]);
}

#[test]
fn a_part_taken_from_its_parent_stays_where_it_was() {
    let mut model = Model::default();
    let [first, second] = [1.0, 2.0].map(|length| line(&mut model, length));
    let path = model.add(&CompositeCurve::new([first, second]).unwrap()).unwrap();
    let alone = model.extract([second]).unwrap();
    assert_eq!((types(&alone), subordinate(&alone, id(1))), (vec![110], Subordinate::Independent));

    let definition = subfigure(&mut model, "path", &[path.id()]);
    let transform = matrix(&mut model, quarter_turn());
    let translation = [5.0, 0.0, 0.0];
    model.add(&SubfigureInstance { definition, translation, scale: 3.0, transform }).unwrap();
    let placed = model.extract([second]).unwrap();
    assert_eq!(places(&placed, id(1), [1.0, 0.0, 0.0]), [[5.0, 3.0, 0.0]]);
    assert!(placed.iter::<Transform>().all(|item| item.unwrap().1.placement().is_rigid()));
}

#[test]
fn a_negated_pointer_keeps_its_sign() {
    let model = plain(&["116,0.,0.,0.;", "158,1.;", "158,2.;", "180,3,-3,-5,1;"]);
    assert!(iges::to_string(&model.extract([id(7)]).unwrap()).unwrap().contains("180,3,-1,-3,1;"));
}

#[test]
fn a_merge_converts_the_unit_and_the_scale_and_renumbers() {
    let mut model = Model::new(Header::new("first", Unit::Millimeter).with_max_coordinate(1.0));
    line(&mut model, 1.0);
    let header = Header::new("second", Unit::Inch).with_scale(0.5).with_resolution(0.01);
    let mut other = Model::new(header.with_max_coordinate(2.0));
    let member = line(&mut other, 2.0).id();
    group(&mut other, &[member]);
    other.set_color(member, Color::rgb(1, 2, 3)).unwrap();

    model.merge(&other).unwrap();
    assert_eq!(model.get(Ref::<Line>::new(id(3))).unwrap().end, [101.6, 0.0, 0.0]);
    assert_eq!(model.graph().members(id(5)), [id(3)]);
    assert_eq!(model.pointers(id(3)).iter().map(|p| p.target).collect::<Vec<_>>(), [id(5), id(7)]);
    let header = model.header();
    assert_eq!(
        (header.product(), header.resolution(), header.max_coordinate()),
        ("first", 0.508, 101.6)
    );
}

#[test]
fn a_dangling_pointer_does_not_come_to_name_a_merged_entity() {
    let mut model = plain(&["116,0.,0.,0.,3;"]);
    model.merge(&plain(&["308,0,1Ha,0;"])).unwrap();
    assert!(model.pointers(id(1)).is_empty());
}

#[test]
fn only_the_unknown_entities_that_are_renumbered_stop_a_merge() {
    let mut private = Model::default();
    unknown(&mut private, vec![Param::Integer(1)]);
    let mut model = plain(&["116,0.,0.,0.;"]);
    assert_eq!(model.merge(&private).unwrap_err().kind(), ErrorKind::Opaque);
    assert_eq!(model.len(), 1);
    private.merge(&model).unwrap();
    assert_eq!(types(&private), [5555, 116]);
}
