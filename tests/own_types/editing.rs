//! These types in `Model::add`, `get`, `set` and `iter`, and in a `Writer`.

use iges::entities::{CircularArc, Group, GroupForm, Point};
use iges::{Color, Header, Model, Placement, Ref, Shared, Writer};

use crate::conversions::{Rod, rod};
use crate::placed::{Floor, Placed, floors, raised};
use crate::support::*;
use crate::trees::{Storey, storey};

/// The number of entities that are not Null.
fn live(model: &Model) -> usize {
    model.len() - count(model, 0)
}

fn values<T: iges::IgesEntity + serde::de::DeserializeOwned>(model: &Model) -> Vec<T> {
    model.iter::<T>().map(|item| item.unwrap().1).collect()
}

#[test]
fn each_kind_is_added_and_got() {
    let mut model = Model::default();
    let hole_id = model.add(&hole(1.0)).unwrap();
    let storey_id = model.add(&storey("L1")).unwrap();
    let rod_id = model.add(&rod(9)).unwrap();
    let floor_id = model.add(&floors()[0]).unwrap();
    assert_sound(&model);

    assert_eq!(model.get(hole_id).unwrap(), hole(1.0));
    assert_eq!(model.get(storey_id).unwrap(), storey("L1"));
    assert_eq!(model.get(rod_id).unwrap(), rod(9));
    assert_eq!(model.get(floor_id).unwrap(), floors()[0]);
}

#[test]
fn iteration_passes_over_what_is_of_another_kind() {
    let mut model = iges::to_model(&(floors(), storey("ground"))).unwrap();
    let arc = model.add(&CircularArc::new([0.0; 3], 1.0, [0.0, 1.0]).unwrap()).unwrap();
    assert_eq!(values::<Hole>(&model), [hole(4.0), hole(4.0)]);
    assert_eq!(values::<Floor>(&model), floors());
    assert!(model.get(arc.cast::<Hole>()).unwrap_err().message().contains("not a full circle"));

    let model = iges::to_model(&vec![storey("a"), storey("b")]).unwrap();
    let (group, _) = model.iter::<Storey>().last().unwrap().unwrap();
    derived! { IgesEntity:
        #[iges(shape = group)]
        struct Marks(Vec<Point>);
    }
    assert!(
        model.get(group.cast::<Marks>()).unwrap_err().message().contains("none of its members")
    );
}

#[test]
fn a_circle_is_rewritten_in_place_and_keeps_what_it_has_no_field_for() {
    let mut model = Model::default();
    let id = model.add(&Hole { axis: [1.0, 0.0, 0.0], ..hole(1.0) }).unwrap();
    model.set_color(id, Color::Red).unwrap();
    let length = model.len();

    let turned = Hole { axis: [0.0, 1.0, 0.0], ..hole(1.0) };
    model.set(id, &turned).unwrap();
    assert_eq!((model.get(id).unwrap(), model.len()), (turned, length));

    model.set(id, &hole(1.0)).unwrap();
    assert_eq!((model.get(id).unwrap(), model.color(id)), (hole(1.0), Color::Red));
    assert_eq!(count(&model, 124), 0);
}

#[test]
fn a_conversion_is_set() {
    let mut model = Model::default();
    let id: Ref<Rod> = model.add(&rod(1)).unwrap();
    model.set(id, &rod(2)).unwrap();
    assert!(model.set(id, &rod(0)).is_err());
    assert_eq!((model.get(id).unwrap(), model.len()), (rod(2), 1));
}

#[test]
fn a_group_is_set_and_leaves_nothing_behind() {
    let mut model = Model::default();
    let id = model.add(&storey("L1")).unwrap();
    let (first_beam, _) = model.iter::<Beam>().next().unwrap().unwrap();
    model.set_color(first_beam, Color::Green).unwrap();

    let changed = Storey {
        name: "L2".into(),
        beams: vec![beam(9.0)],
        columns: vec![],
        holes: vec![hole(1.0), hole(2.0)],
    };
    model.set(id, &changed).unwrap();
    assert_eq!(model.get(id).unwrap(), changed);
    assert_eq!(
        (model.get(first_beam).unwrap(), model.color(first_beam)),
        (beam(9.0), Color::Green)
    );
    assert_eq!(live(&model), iges::to_model(&changed).unwrap().len());
    assert_sound(&model);

    let empty = Storey { beams: vec![], holes: vec![], ..changed };
    for storey in [empty, storey("L3")] {
        model.set(id, &storey).unwrap();
        assert_eq!(live(&model), iges::to_model(&storey).unwrap().len());
        assert_eq!(iges::from_model::<Vec<Storey>>(&model).unwrap(), [storey]);
    }
}

#[test]
fn a_group_keeps_its_form_and_the_members_that_the_struct_does_not_read() {
    derived! { IgesEntity:
        #[iges(shape = group)]
        struct Beams(Vec<Beam>);
    }
    let mut model = Model::default();
    let members =
        [model.add(&beam(1.0)).unwrap().id(), model.add(&Point::new([0.0; 3])).unwrap().id()];
    let id = model.add(&Group::new(GroupForm::Ordered, members).unwrap()).unwrap();

    model.set(id.cast(), &Beams(vec![beam(2.0), beam(3.0)])).unwrap();
    assert_eq!(outline(&model), "_(110 110 116)");
    assert_eq!(model.get(id).unwrap().form, GroupForm::Ordered);
    assert_sound(&model);
}

#[test]
fn a_placed_group_is_set_without_changing_the_other_instances() {
    let mut model = written(&floors());
    let (id, mut floor) = model.iter::<Floor>().next().unwrap().unwrap();
    floor.at = raised(-5.0);
    floor.layout = Shared::new(Storey { holes: vec![hole(8.0)], ..storey("special") });
    floor.extras.clear();

    model.set(id, &floor).unwrap();
    let expected = vec![floor, floors().remove(1)];
    assert_eq!(iges::from_model::<Vec<Floor>>(&model).unwrap(), expected);
    assert_eq!(model.graph().roots().len(), 2);
    assert_sound(&model);
}

#[test]
fn an_instance_of_a_shared_group_is_moved_and_still_shares_it() {
    let part = Shared::new(storey("L1"));
    let place = |at: Placement| Placed { name: "a".into(), at, part: part.clone() };
    let mut model = written(&vec![place(raised(1.0)), place(raised(2.0))]);
    let before = model.len();

    let (id, mut first) = model.iter::<Placed<Storey>>().next().unwrap().unwrap();
    first.at = raised(7.0);
    model.set(id, &first).unwrap();
    assert_eq!(values::<Placed<Storey>>(&model), [place(raised(7.0)), place(raised(2.0))]);
    assert_eq!(model.len(), before);

    let error = model.set(id.cast(), &storey("L1")).unwrap_err();
    assert!(error.message().contains("add `#[iges(transform)]"), "{error}");
}

#[test]
fn setting_an_unchanged_tree_changes_nothing() {
    let tilted =
        Storey { holes: vec![Hole { axis: [1.0, 0.0, 0.0], ..hole(1.0) }], ..storey("L1") };
    let layout = Shared::new(tilted);
    let floors: Vec<Floor> =
        floors().into_iter().map(|floor| Floor { layout: layout.clone(), ..floor }).collect();
    let ring = Shared::new(hole(2.0));
    let rings =
        [1.0, 2.0].map(|z| Placed { name: "ring".into(), at: raised(z), part: ring.clone() });

    fn set_all<T: iges::IgesEntity + serde::Serialize + serde::de::DeserializeOwned>(
        before: Model,
    ) {
        let mut model = before.clone();
        for (id, value) in before.iter::<T>().map(Result::unwrap) {
            model.set(id, &value).unwrap();
        }
        assert_eq!(model, before);
    }
    set_all::<Floor>(written(&floors));
    set_all::<Placed<Hole>>(written(&rings));
    set_all::<Storey>(written(&storey("L1")));
}

#[test]
fn a_failed_add_or_set_changes_nothing() {
    let mut model = written(&floors());
    let before = model.clone();
    let (id, mut floor) = model.iter::<Floor>().next().unwrap().unwrap();
    floor.at = raised(99.0);
    floor.extras.insert("z".into(), vec![beam(0.0)]);

    assert_eq!(model.set(id, &floor).unwrap_err().field(), Some(r#"extras["z"][0].end"#));
    assert!(model.add(&floor).is_err());
    assert_eq!(model, before);
}

#[test]
fn a_writer_gives_what_a_model_does() {
    let header = Header::default().with_date(iges::Date::new(2024, 2, 29, 12, 34, 56).unwrap());
    let mut writer = Writer::new(Vec::new(), header.clone()).unwrap();
    let mut model = Model::new(header);
    for floor in floors() {
        writer.add(&floor).unwrap();
        model.add(&floor).unwrap();
    }
    writer.add(&storey("L1")).unwrap();
    model.add(&storey("L1")).unwrap();
    writer.add(&rod(3)).unwrap();
    model.add(&rod(3)).unwrap();

    assert_eq!(writer.finish().unwrap(), iges::to_vec(&model).unwrap());
    assert_eq!(count(&model, 100), 2);
}

#[test]
fn the_group_of_a_field_is_not_taken_for_a_struct() {
    derived! { IgesEntity:
        #[iges(shape = group)]
        struct Named { #[iges(name)] name: String, beams: Vec<Beam> }
    }
    assert_eq!(values::<Storey>(&written(&storey("L1"))), [storey("L1")]);

    let named = Named { name: "FIELD".into(), beams: vec![beam(1.0)] };
    assert_eq!(values::<Named>(&written(&named)), [named]);
}
