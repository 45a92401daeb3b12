//! Groups inside groups: a field takes the outermost, and reads the others inside them.

use iges::entities::{Entity, Group};
use iges::{Model, Shared};

use crate::support::*;

derived! { IgesEntity:
    #[iges(entity = 402, form = 7)]
    struct Set<T>(Vec<T>);

    #[iges(entity = 402, form = 1)]
    struct Tree { branches: Vec<Branch>, #[iges(name)] name: String }

    enum Branch { Leaf(Segment), Fork(Tree) }
}

fn tree(name: &str, branches: Vec<Branch>) -> Tree {
    Tree { branches, name: name.into() }
}

fn storey(length: f64) -> Set<Segment> {
    Set(vec![segment(length)])
}

#[test]
fn a_group_of_groups_is_read_back_as_the_root() {
    let building = Set(vec![storey(1.0), storey(2.0)]);
    let expected = [LINE_1, "402,1,1;", LINE_2, "402,1,5;", "402,2,3,7;"];
    round_trip(&building, &expected);
    round_trip(&Some(building.clone()), &expected);
    round_trip(&vec![building.clone()], &expected);
    round_trip(&[building], &expected);
}

#[test]
fn a_list_of_trees_has_each_group_once() {
    let twig = tree("twig", vec![Branch::Leaf(segment(1.0))]);
    let bough = tree("bough", vec![Branch::Fork(twig), Branch::Fork(tree("bare", vec![]))]);
    let forest = vec![tree("oak", vec![Branch::Fork(bough)]), tree("stump", vec![])];
    assert_eq!(iges::from_str::<Vec<Tree>>(&write(&forest)).unwrap(), forest);
}

#[test]
fn groups_of_another_form_may_stand_between() {
    derived! { IgesEntity:
        #[iges(entity = 402, form = 15)]
        struct Wing(Vec<Shared<Set<Segment>>>);
    }
    let shared = Shared::new(storey(1.0));
    let building = Set(vec![Wing(vec![shared.clone()]), Wing(vec![shared])]);
    round_trip(&building, &[LINE_1, "402,1,1;", "402,1,3;", "402,1,3;", "402,2,5,7;"]);
}

#[test]
fn a_list_takes_the_inner_groups_that_it_does_not_copy() {
    derived! { IgesEntity:
        #[iges(entity = 402, form = 7)]
        struct Node(Vec<Shared<Node>>);
    }
    let inner = Shared::new(Node(vec![]));
    let nodes = vec![inner.clone(), Shared::new(Node(vec![inner]))];
    let model: Model = iges::from_str(&round_trip(&nodes, &["402,0;", "402,1,1;"])).unwrap();

    assert_eq!(iges::from_model::<Vec<Group>>(&model).unwrap().len(), 2);
    assert_eq!(iges::from_model::<Vec<Set<Entity>>>(&model).unwrap().len(), 2);
    assert_eq!(iges::from_model::<Set<Entity>>(&model).unwrap().0.len(), 1);
}

#[test]
fn groups_that_hold_each_other_are_not_passed_over() {
    let error = read_error::<Vec<Tree>>(&["402,0; @15=1", "402,1,5; @15=1", "402,1,3; @15=1"]);
    assert!(error.contains("closes a cycle"), "{error}");
}

#[test]
fn two_outermost_groups_are_no_single_root() {
    let text = write(&vec![Set(vec![storey(1.0)]); 2]);
    let error = iges::from_str::<Set<Set<Segment>>>(&text).unwrap_err();
    assert!(error.message().contains("but the file has 2"), "{error}");
}
