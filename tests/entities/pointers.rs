//! Pointers, names, colors and levels, as the layouts find them.

use iges::entities::*;
use iges::{CodeOrEntity, Color, Link, Model, PointerPlace, Rgb, Subordinate, Usage};

use crate::notation::add;

#[test]
fn pointers_come_from_parameters_trailing_groups_and_the_directory() {
    let mut model = Model::default();
    let line = add(&mut model, 102, 0, "1,$line,1,$note,1,$load|transform=$matrix");
    let found: Vec<_> = model
        .pointers(line)
        .iter()
        .map(|pointer| (pointer.target.number(), pointer.place, pointer.field, pointer.link))
        .collect();
    let expected = [
        (3, PointerPlace::Parameter(2), "segments", Link::Physical),
        (5, PointerPlace::Associativity(4), "associativities", Link::None),
        (7, PointerPlace::Property(6), "properties", Link::None),
        (1, PointerPlace::Directory, "transform", Link::None),
    ];
    assert_eq!(found, expected);
    assert!(!model.is_opaque(line));
}

#[test]
fn only_a_value_of_the_pointer_kind_is_a_pointer() {
    let mut model = Model::default();
    let data = add(&mut model, 406, 27, "6,'data,2,1,1,4,$line");
    assert_eq!(
        model.pointers(data).iter().map(|pointer| pointer.place).collect::<Vec<_>>(),
        [PointerPlace::Parameter(7)]
    );
}

#[test]
fn unknown_layouts_are_opaque() {
    let mut model = Model::default();
    for (entity_type, text) in [(5123, "1,1"), (422, "7,1.5,2.5|structure=$schema"), (502, "0")] {
        let id = add(&mut model, entity_type, 0, text);
        assert!(model.is_opaque(id), "{entity_type}");
    }
}

#[test]
fn name_color_and_levels_follow_their_pointers() {
    let mut model = Model::default();
    let name = model.add(&Name { name: "top flange".into() }).unwrap();
    let color = model.add(&ColorDefinition::new([10.0, 20.0, 30.0], "").unwrap()).unwrap();
    let levels = model.add(&DefinitionLevels { levels: vec![4, 9] }).unwrap();
    let line = add(&mut model, 110, 0, &format!("0.,0.,0.,1.,0.,0.,0,1,{}", name.id().number()));
    let point = model.add(&Point::new([0.0; 3])).unwrap();
    assert_eq!(
        (model.name(point), model.color(point), model.levels(point)),
        (None, Color::Unspecified, vec![0])
    );

    for (id, color, level) in [
        (line, CodeOrEntity::Entity(color.id()), CodeOrEntity::Entity(levels.id())),
        (point.id(), CodeOrEntity::Code(3), CodeOrEntity::Code(7)),
    ] {
        let edit = |entry: &mut iges::Directory| {
            entry.set_color(color);
            entry.set_level(level);
            entry.set_label("LABEL").unwrap();
        };
        model.edit_directory(id, edit).unwrap();
    }
    assert_eq!(model.name(line).unwrap(), "top flange");
    assert_eq!(
        (model.color(line), model.levels(line)),
        (Color::Rgb(Rgb::from_percent([10.0, 20.0, 30.0])), vec![4, 9])
    );
    assert_eq!(model.name(point).unwrap(), "LABEL");
    assert_eq!((model.color(point), model.levels(point)), (Color::Green, vec![7]));
}

#[test]
fn a_directory_edit_refuses_a_dangling_pointer() {
    let mut model = Model::default();
    let point = model.add(&Point::new([0.0; 3])).unwrap();
    let error = model
        .edit_directory(point, |entry| entry.set_transform(iges::EntityId::new(99)))
        .unwrap_err();
    assert_eq!(error.field(), Some("transform"));
    assert_eq!(model.directory(point).unwrap().transform(), None);
}

#[test]
fn a_parameter_curve_and_its_segments_are_marked_parametric() {
    let mut model = Model::default();
    let segment = model.add(&Line::new([0.0; 3], [1.0, 0.0, 0.0]).unwrap()).unwrap();
    let curve = model.add(&CompositeCurve::new([segment]).unwrap()).unwrap();
    add(&mut model, 142, 0, &format!("0,$patch,{},0,1", curve.id().number()));
    for id in [segment.id(), curve.id()] {
        let entry = model.directory(id).unwrap();
        assert_eq!(
            (entry.usage(), entry.subordinate()),
            (Usage::Parametric, Subordinate::Physical)
        );
    }
}

#[test]
fn an_external_reference_may_stand_for_a_subfigure_but_a_line_may_not() {
    let mut model = Model::default();
    let (external, line) =
        (add(&mut model, 416, 0, "'other.igs,'bolt"), add(&mut model, 110, 0, "0.,0.,0.,1.,0.,0."));
    assert!(model.add(&SubfigureInstance::new(iges::Ref::new(external), None)).is_ok());
    assert_eq!(
        model.add(&SubfigureInstance::new(iges::Ref::new(line), None)).unwrap_err().field(),
        Some("definition")
    );
}
