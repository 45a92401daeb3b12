//! In the awkward layouts, each parameter reaches the field that names it.

use iges::entities::*;

use crate::notation::read;

#[test]
fn the_u_index_of_a_net_varies_fastest() {
    let text = "2,1,2,1,0,1,0,0,0, 0.,0.,0.,1.,1.,1., 0.,0.,2.,2., 1.,2.,3.,4.,5.,6.,\
                0.,0.,0.,1.,0.,0.,2.,0.,0., 0.,1.,0.,1.,1.,0.,2.,1.,9., 0.,1.,0.,2.";
    let surface: NurbsSurface = read(128, 0, &text.replace(' ', "")).unwrap();
    assert_eq!(
        (surface.degree_u, surface.degree_v, surface.closed_u, surface.closed_v),
        (2, 1, false, true)
    );
    assert_eq!(surface.weights, [[1.0, 2.0, 3.0], [4.0, 5.0, 6.0]]);
    assert_eq!(surface.control_points[0][1], [1.0, 0.0, 0.0]);
    assert_eq!(surface.control_points[1][2], [2.0, 1.0, 9.0]);
    assert_eq!((surface.range_u, surface.range_v), ([0.0, 1.0], [0.0, 2.0]));
}

#[test]
fn planar_points_have_their_height_between_the_count_and_the_list() {
    let path: Polyline = read(106, 11, "1,2,0.5,1.,2.,3.,4.").unwrap();
    assert_eq!(path.points.positions(), [[1.0, 2.0, 0.5], [3.0, 4.0, 0.5]]);
}

#[test]
fn the_fillers_of_a_spline_surface_are_skipped() {
    let block = |value: &str| vec![value; 48].join(",");
    let text = [
        "3,1,2,1,0.,1.,2.,0.,1.",
        &block("1."),
        &block("9."),
        &block("2."),
        &block(""),
        &block("9."),
        &block("9."),
    ];
    let surface: SplineSurface = read(114, 0, &text.join(",")).unwrap();
    let patches: Vec<_> = surface.strips.iter().map(|strip| strip.patches.clone()).collect();
    assert_eq!(patches, [[[[1.0; 16]; 3]], [[[2.0; 16]; 3]]]);
}

#[test]
fn a_boolean_tree_mixes_negated_pointers_and_operators() {
    let tree: BooleanTree = read(180, 0, "3,-$block,-$ball,3").unwrap();
    assert_eq!(format!("{:?}", tree.items), "[Operand(D1), Operand(D3), Difference]");
}

#[test]
fn a_table_gives_all_its_lengths_before_its_samples() {
    let table: TabularData = read(406, 11, "12,5,1,2,1,7,1,2,20.,0.,60.,7.8,7.9").unwrap();
    assert_eq!(table.variables, [Variable::Temperature, Variable::Time]);
    assert_eq!(table.samples, [vec![20.0], vec![0.0, 60.0]]);
    assert_eq!(table.values, [7.8, 7.9]);
}

#[test]
fn an_attribute_with_an_empty_count_has_one_value() {
    let table: AttributeDefinition = read(322, 1, "'parts,1,2,11,2,,1.5,12,3,0").unwrap();
    let real = AttributeValues {
        count: None,
        values: vec![AttributeValue { value: 1.5, template: None }],
    };
    assert_eq!(table.attributes[0].data, AttributeData::Real(real));
    assert_eq!(
        table.attributes[1].data,
        AttributeData::String(AttributeValues { count: None, values: vec![] })
    );
}

#[test]
fn an_array_has_its_flag_between_the_count_and_the_list() {
    let array: RectangularArray = read(412, 0, "$figure,,1.,2.,3.,4,5,6.,7.,0.5,2,1,8,9").unwrap();
    assert_eq!((array.scale, array.columns, array.rows, array.spacing), (1.0, 4, 5, [6.0, 7.0]));
    assert_eq!((array.all_but, array.positions), (true, vec![8, 9]));
}

#[test]
fn a_loop_tells_edges_from_poles() {
    let uses = read::<Loop>(508, 1, "2,0,$edges,2,0,0,1,$vertices,1,1,1,1,$line").unwrap().uses;
    assert!(matches!(
        uses[0],
        LoopUse { item: LoopItem::Edge(EdgeIndex { index: 2, .. }), forward: false, .. }
    ));
    assert!(matches!(
        uses[1],
        LoopUse { item: LoopItem::Vertex(VertexIndex { index: 1, .. }), forward: true, .. }
    ));
    assert!(uses[0].parameter_curves.is_empty() && uses[1].parameter_curves[0].isoparametric);
}

#[test]
fn the_two_kinds_of_trim_number_their_preferences_differently() {
    assert_eq!(
        read::<Boundary>(141, 0, "0,1,$patch,0").unwrap().preference,
        BoundaryPreference::Model
    );
    assert_eq!(
        read::<CurveOnSurface>(142, 0, "0,$patch,0,$arc,1").unwrap().preference,
        CurvePreference::Parameter
    );
}

#[test]
fn an_empty_override_differs_from_zero() {
    let segments = read::<SegmentedViewsVisible>(402, 19, "2,$view,0.5,0,,,,$view,1.,0,0,0,0")
        .unwrap()
        .segments;
    assert_eq!((segments[0].color, segments[0].line_weight), (None, None));
    assert_eq!(
        (segments[1].color, segments[1].line_weight),
        (Some(ColorCode::Unspecified), Some(0))
    );
}

#[test]
fn a_flow_gives_all_its_counts_before_its_lists() {
    let text = "1,0,1,2,3,4,5,2,$connect,$line,$arc,'a,'b,'c,$template,$template,$template,$template,0,0,0,0,0";
    let flow: PipingFlow = read(402, 20, text).unwrap();
    assert_eq!([flow.flows.len(), flow.connections.len(), flow.joins.len()], [0, 1, 2]);
    assert_eq!([flow.names.len(), flow.displays.len(), flow.continuations.len()], [3, 4, 5]);
}
