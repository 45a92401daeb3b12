//! Edits of a container whose hierarchy flag lets its children keep their own attributes.

use iges::Hierarchy;

use crate::support::*;

const LINE: &str = "110,0.,0.,0.,1.,0.,0.;";

const CHILDREN_KEEP_ALL: HierarchyControl = HierarchyControl {
    line_font: true,
    view: true,
    level: true,
    blanked: true,
    line_weight: true,
    color: true,
};

fn set_hierarchy(model: &mut Model, number: u32, hierarchy: Hierarchy) {
    model.edit_directory(id(number), |entry| entry.set_hierarchy(hierarchy)).unwrap();
}

fn hierarchy(model: &Model, number: u32) -> Hierarchy {
    model.directory(id(number)).unwrap().hierarchy()
}

/// The one Hierarchy property of an entity whose flag says that it has one.
fn control(model: &Model, number: u32) -> HierarchyControl {
    assert_eq!(hierarchy(model, number), Hierarchy::ByProperty);
    let used = model.graph().uses(id(number)).into_iter();
    let controls: Vec<_> = used.filter_map(|id| model.get(Ref::new(id)).ok()).collect();
    let [control] = controls.try_into().unwrap();
    control
}

/// A line (D1), a subfigure of it (D3) and two instances (D5, D7), all with the hierarchy flag 01.
fn assembly() -> Model {
    let mut model = plain(&[LINE, "308,0,1HA,1,1;", "408,3;", "408,3,0.,5.,0.,1.;"]);
    for number in [3, 5, 7] {
        set_hierarchy(&mut model, number, Hierarchy::Children);
    }
    model
}

#[test]
fn each_edit_imposes_only_its_own_attribute() {
    let mut model = assembly();

    model.set_visible(id(5), false).unwrap();
    let hidden = HierarchyControl { blanked: false, ..CHILDREN_KEEP_ALL };
    assert_eq!(control(&model, 5), hidden);

    model.set_color(id(5), Color::Red).unwrap();
    let colored = HierarchyControl { color: false, ..hidden };
    assert_eq!(control(&model, 5), colored);

    model.set_level(id(5), 7).unwrap();
    assert_eq!(control(&model, 5), HierarchyControl { level: false, ..colored });

    assert_eq!(types(&model), [110, 308, 408, 408, 406]);
    assert_eq!(subordinate(&model, id(9)), Subordinate::Physical);
    for untouched in [1, 3, 7] {
        assert_eq!(model.directory(id(untouched)), assembly().directory(id(untouched)));
    }
}

#[test]
fn every_kind_of_container_imposes_an_edit() {
    for container in [
        "102,1,1;",
        "180,3,-3,-3,1;",
        "184,1,3,0;",
        "308,0,1HA,1,1;",
        "412,1,1.,0.,0.,0.,2,1,1.,1.,0.,0,0;",
        "430,3;",
        "228,0,1,1,0;",
    ] {
        let mut model = plain(&[LINE, "158,1.;", container]);
        set_hierarchy(&mut model, 5, Hierarchy::Children);
        model.set_color(id(5), Color::Blue).unwrap();

        let expected = HierarchyControl { color: false, ..CHILDREN_KEEP_ALL };
        assert_eq!(control(&model, 5), expected, "{container}");
    }
}

#[test]
fn an_edit_that_takes_effect_already_leaves_the_hierarchy() {
    let mut model = assembly();
    set_hierarchy(&mut model, 1, Hierarchy::Children);
    set_hierarchy(&mut model, 5, Hierarchy::Parent);

    model.set_color(id(1), Color::Red).unwrap();
    model.set_color(id(5), Color::Red).unwrap();
    model.set_color(id(7), Color::Unspecified).unwrap();
    model.set_visible(id(7), true).unwrap();

    let flags = [1, 5, 7].map(|number| hierarchy(&model, number));
    assert_eq!(flags, [Hierarchy::Children, Hierarchy::Parent, Hierarchy::Children]);
    assert_eq!(model.len(), 4);
}

#[test]
fn a_shared_hierarchy_property_stays_for_its_other_owner() {
    let composite = (0, 0, "102,1,1,0,1,3;");
    let mut model = file(&[(0, 0, LINE), (10, 0, "406,6,0,1,1,1,1,1;"), composite, composite]);
    set_hierarchy(&mut model, 5, Hierarchy::ByProperty);
    set_hierarchy(&mut model, 7, Hierarchy::ByProperty);

    model.set_level(id(5), 3).unwrap();

    let shared = HierarchyControl { line_font: false, ..CHILDREN_KEEP_ALL };
    assert_eq!(control(&model, 5), HierarchyControl { level: false, ..shared });
    assert_eq!(control(&model, 7), shared);
}

#[test]
fn a_definition_is_hidden_and_shown_by_its_members() {
    let mut model = assembly();

    model.set_visible(id(3), false).unwrap();
    assert!(!model.is_visible(id(1)));
    assert_eq!(hierarchy(&model, 3), Hierarchy::Children);

    model.set_visible(id(3), true).unwrap();
    assert_eq!(model, assembly());
}

#[test]
fn a_container_with_no_place_for_a_property_imposes_everything() {
    let mut model = plain(&[LINE, "102,1,1,2.5;"]);
    set_hierarchy(&mut model, 3, Hierarchy::Children);

    model.set_visible(id(3), false).unwrap();
    assert_eq!((hierarchy(&model, 3), model.len()), (Hierarchy::Parent, 2));
}

#[cfg(feature = "shape")]
#[test]
fn an_import_sees_the_new_color_and_the_members_own_level() {
    let mut model = assembly();
    model.set_color(id(1), Color::Green).unwrap();
    model.set_level(id(1), 4).unwrap();
    model.set_color(id(5), Color::Red).unwrap();

    let shape = iges::shape::ImportOptions::new().import(&model).unwrap().shape;
    let looks: Vec<_> = shape.leaves().map(|leaf| leaf.attributes().clone()).collect();
    assert_eq!([looks[0].color, looks[1].color], [Color::Red, Color::Green]);
    assert_eq!(looks[0].levels, [4]);
}
