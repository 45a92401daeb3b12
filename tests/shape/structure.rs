//! Placement, units, inheritance, the report and the limits of an import.

use iges::entities::Point;
use iges::{Color, ErrorKind, Hierarchy, IgesModel, Unit};
use serde::{Deserialize, Serialize};

use crate::gallery;
use crate::records::{file, id, plain};
use crate::support::*;

const TURN: &str = "124,0.,-1.,0.,0.,1.,0.,0.,0.,0.,0.,1.,0.;";
const SHIFT: &str = "124,1.,0.,0.,10.,0.,1.,0.,0.,0.,0.,1.,0.;";

fn points(shape: &Shape) -> Vec<[f64; 3]> {
    let point = |leaf: Leaf<'_>| match leaf.content() {
        Content::Point(point) => leaf.placement().apply(*point).map(|x| (x * 1e6).round() / 1e6),
        other => panic!("{other:?}"),
    };
    shape.leaves().map(point).collect()
}

#[test]
fn matrices_instances_unit_and_scale_all_apply() {
    let mut model = file(&[
        (0, 0, TURN),
        (0, 0, SHIFT),
        (0, 1, "116,1.,0.,0.;"),
        (0, 3, "308,0,1Hp,1,5;"),
        (0, 1, "408,7,0.,0.,5.,2.;"),
    ]);
    assert_eq!(points(&import(&model).shape), [[-2.0, 20.0, 5.0]]);
    model.set_header(Header::new("model", Unit::Inch).with_scale(0.5));
    assert_eq!(points(&import(&model).shape), [[-101.6, 1016.0, 254.0]]);
    let in_unit =
        |unit: Option<Unit>| points(&ImportOptions::new().unit(unit).import(&model).unwrap().shape);
    assert_eq!(
        [in_unit(Some(Unit::Inch)), in_unit(None)],
        [[[-4.0, 40.0, 10.0]], [[-2.0, 20.0, 5.0]]]
    );

    let array = plain(&["116,0.,0.,1.;", "412,1,2.,5.,0.,0.,2,1,10.,1.,0.,0,0;"]);
    assert_eq!(points(&import(&array).shape), [[5.0, 0.0, 2.0], [15.0, 0.0, 2.0]]);
}

#[test]
fn an_assembly_keeps_its_tree_names_and_colors() {
    for (_, options) in modes() {
        let import = import(&export(&gallery::parts()[7].shape, options));
        let [root] = import.roots() else { panic!() };
        let Content::Group(members) = root.content() else { panic!() };
        let names = members.iter().map(|member| member.attributes().name.as_deref().unwrap());
        assert!(
            names.eq(["base", "lintel"])
                && matches!(members[0].content(), Content::Instance { .. })
        );
        let mut shown: Vec<_> = root
            .leaves()
            .map(|leaf| {
                (
                    leaf.attributes().name.clone().unwrap(),
                    leaf.attributes().color,
                    leaf.attributes().levels.clone(),
                )
            })
            .collect();
        shown.dedup();
        assert_eq!(
            shown,
            [Color::Blue, Color::rgb(255, 128, 0)].map(|color| (
                "block".to_owned(),
                color,
                vec![8]
            ))
        );
    }
}

#[test]
fn the_hierarchy_says_whose_color_holds() {
    use Hierarchy::{Children, Parent};
    let (red, green, blue, none) = (Color::Red, Color::Green, Color::Blue, Color::Unspecified);
    for (definition, instance, expected) in [
        ((green, Parent), (none, Parent), [green, green]),
        ((green, Children), (blue, Children), [red, green]),
        ((green, Children), (blue, Parent), [blue, blue]),
        ((none, Parent), (blue, Children), [red, blue]),
    ] {
        let mut model = plain(&["116,0.,0.,0.;", "116,1.,0.,0.;", "308,0,1Hp,2,1,3;", "408,5;"]);
        for (number, (color, hierarchy)) in [(1, (red, Parent)), (5, definition), (7, instance)] {
            model.set_color(id(number), color).unwrap();
            model.edit_directory(id(number), |entry| entry.set_hierarchy(hierarchy)).unwrap();
        }
        assert!(
            import(&model).shape.leaves().map(|leaf| leaf.attributes().color).eq(expected),
            "{definition:?} {instance:?}"
        );
    }
}

#[test]
fn every_root_is_imported_or_has_a_note() {
    let mut model = file(&[
        (0, 0, "116,0.,0.,0.;"),
        (0, 0, "116,1.,0.,0.;"),
        (0, 0, "314,1.,2.,3.;"),
        (2, 0, "110,0.,0.,0.,1.,0.,0.;"),
        (0, 0, "5555,1.;"),
        (0, 0, "126,1,1,0,0,0,0,0.,0.,1.,1.,1.,-1.,0.,0.,0.,1.,0.,0.,0.,1.;"),
        (0, 0, "116,2.,0.,0.;"),
        (7, 0, "402,3,11,13,99;"),
        (7, 0, "402,1,13;"),
        (0, 0, "116,0.,0.,0.;"),
        (0, 0, "196,19,1.;"),
        (0, 0, "142,0,21,0,0,0;"),
        (0, 0, "144,21,0,1,0,23;"),
    ]);
    model.set_visible(id(3), false).unwrap();
    let import = ImportOptions::new().import(&model).unwrap();
    assert!(
        import.roots().iter().map(|root| root.attributes().source.unwrap()).eq([1, 15, 25].map(id))
    );
    let notes: Vec<_> =
        import.notes.iter().map(|note| (note.entity().number(), note.kind().name())).collect();
    let expected = [
        (3, "blanked"),
        (5, "not-geometry"),
        (7, "unbounded"),
        (9, "unsupported"),
        (15, "faulty"),
        (11, "faulty"),
        (17, "not-geometry"),
        (25, "lost-trim"),
    ];
    assert_eq!(notes, expected);
    assert!(import.notes[5].to_string().ends_with(
        "entity D11 (126 Rational B-Spline Curve): each weight must be positive, not -1"
    ));
    assert_eq!((import.losses().count(), import.shape.measure().points), (5, 2));
}

#[test]
fn one_bad_face_leaves_the_rest_of_a_solid() {
    let mut model = export(&gallery::parts()[0].shape, ExportOptions::new());
    let (surface, mut bad) = model.iter::<iges::entities::NurbsSurface>().next().unwrap().unwrap();
    bad.weights[0][0] = 0.0;
    model.set(surface, &bad).unwrap();
    let import = ImportOptions::new().import(&model).unwrap();
    let measures = import.shape.measure();
    assert_eq!((measures.faces, measures.solids, import.losses().count()), (5, 0, 1));
    assert_eq!(model.graph().users(surface), [import.notes[0].entity()]);
}

#[test]
fn a_selection_is_imported_wherever_it_is_shown() {
    let mut model =
        plain(&["116,0.,0.,0.;", "116,0.,1.,0.;", "308,0,1Hp,2,1,3;", "408,5,1.;", "408,5,2.;"]);
    model.set_visible(id(3), false).unwrap();
    let picked = |text: &str| {
        points(&ImportOptions::new().select(text.parse().unwrap()).import(&model).unwrap().shape)
    };
    assert_eq!(picked("D3"), [[1.0, 1.0, 0.0], [2.0, 1.0, 0.0]]);
    assert_eq!(picked("uses(D9)"), [[2.0, 0.0, 0.0], [2.0, 1.0, 0.0]]);
}

#[test]
fn a_shape_field_takes_what_the_other_fields_leave() {
    #[derive(Serialize, Deserialize, IgesModel)]
    struct Jig {
        header: Header,
        base: Shape,
        probes: Vec<Point>,
        #[iges(skip)]
        spare: Option<Shape>,
    }
    let base = gallery::parts().remove(1).shape;
    let jig = Jig {
        header: Header::new("jig", Unit::Inch),
        base,
        probes: vec![Point::new(O)],
        spare: None,
    };
    let back: Jig = iges::from_str(&iges::to_string(&jig).unwrap()).unwrap();
    assert_eq!(
        (back.probes.len(), back.base.measure().points, back.base.attributes().name.as_deref()),
        (1, 0, Some("plate"))
    );
    assert_near(back.base.measure().volume, jig.base.measure().volume, 1e-9);

    let text = iges::to_string(&file(&[(2, 0, "110,0.,0.,0.,1.,0.,0.;")])).unwrap();
    assert!(fault(iges::from_str::<Shape>(&text)).contains("it is infinite; to get the rest"));
}

#[test]
fn a_cycle_costs_only_its_own_entities() {
    for records in [
        &[(0, 0, "102,1,3;"), (0, 0, "102,1,1;"), (0, 0, "122,1,0.,0.,1.;")][..],
        &[(0, 0, "102,1,3;"), (0, 0, "102,1,1;")],
        &[(0, 0, "308,1,1Hp,1,3;"), (0, 0, "408,1;"), (0, 0, "408,1;")],
        &[(7, 0, "402,1,3;"), (7, 0, "402,1,1;"), (7, 0, "402,1,1;")],
        &[(0, 0, "140,0.,0.,1.,1.,1;"), (0, 0, "144,1,0,0,0;")],
        &[(0, 1, SHIFT), (0, 1, "116,0.,0.,0.;")],
    ] {
        let import = ImportOptions::new()
            .import(&file(&[records, &[(0, 0, "116,7.,0.,0.;")]].concat()))
            .unwrap();
        assert_eq!(points(&import.shape), [[7.0, 0.0, 0.0]]);
        let message = &import.losses().next().unwrap().to_string();
        assert!(
            ["itself", "cycle", "loops"].iter().any(|word| message.contains(word)),
            "{message}"
        );
    }
}

#[test]
fn depth_and_multiplication_meet_the_limits() {
    let chain = |levels: usize, link: &dyn Fn(usize) -> Vec<String>| {
        let mut records = vec!["110,0.,0.,0.,1.,0.,0.;".to_owned()];
        (0..levels).for_each(|_| records.extend(link(2 * records.len() - 1)));
        plain(&records)
    };
    let nested = |last: usize| vec![format!("308,0,1Hp,1,{last};"), format!("408,{};", last + 2)];
    assert_eq!(import(&chain(127, &nested)).shape.measure().curves, 1);
    assert_eq!(
        import(&chain(255, &|last| vec![format!("102,1,{last};")])).shape.measure().curves,
        1
    );
    for (model, message) in [
        (chain(300, &nested), "more than 256 deep"),
        (chain(5000, &|last| vec![format!("102,1,{last};")]), "more than 256 deep"),
        (chain(60, &|last| vec![format!("102,2,{last},{last};")]), "more than 100 times"),
        (
            chain(60, &|last| {
                vec![format!("308,0,1Hp,2,{last},{last};"), format!("408,{};", last + 2)]
            }),
            "placements",
        ),
        (
            chain(4, &|last| vec![format!("412,{last},1.,0.,0.,0.,10,10,1.,1.,0.,0,0;")]),
            "placements",
        ),
    ] {
        let error = ImportOptions::new().import(&model).unwrap_err();
        assert!(error.kind() == ErrorKind::Limit && error.message().contains(message), "{error}");
    }
}

#[test]
fn a_leafs_path_tells_instances_apart() {
    let pin = Part::new(Shape::from(line([0.0; 3], [1.0; 3])).with_name("pin"));
    let pins = ["lower", "upper"].map(|name| pin.instance(askew()).with_name(name));
    let hinge = Shape::group(pins).with_name("hinge");
    let name = |shape: &Shape| shape.attributes().name.clone().unwrap();
    let paths =
        hinge.leaves().map(|leaf| leaf.path().into_iter().map(name).collect::<Vec<_>>().join("/"));
    assert_eq!(paths.collect::<Vec<_>>(), ["hinge/lower/pin", "hinge/upper/pin"]);
}
