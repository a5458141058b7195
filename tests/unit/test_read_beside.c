/* The files that go with a network: node tables, covers and answers. */
#include <stdio.h>
#include <string.h>

#include "support/reading.h"

static const char network[] = "a b\nb c\nc d\nd \"e f\"\n\"#g\" a\n\"#g\" =h\n";
static const char numbered[] = "1 2\n2 3\n3 4\n4 5\n5 6\n";
static const char labelled[] = "*Vertices 3\n1 z\n2 y\n3 x\n*Edges\n1 2\n2 3\n";

static kith_graph *graphs[3];

static int load_graphs(void **state)
{
    (void)state;
    const char *const texts[] = {network, numbered, labelled};
    for (size_t i = 0; i < KITH_COUNT(graphs); i++)
        assert_ok(kith_read_graph(test_file("network", texts[i]), NULL, NULL, NULL, &graphs[i],
                                  NULL, &test_error));
    test_file("pair", "1 2\n");
    test_file("indexed.index", "index\tnode\n0\tc\n1\te f\n2\t'=h\n");
    return 0;
}

static int free_graphs(void **state)
{
    (void)state;
    for (size_t i = 0; i < KITH_COUNT(graphs); i++)
        kith_graph_free(graphs[i]);
    return 0;
}

/* A case names its file after the network that it is about. */
static const kith_graph *graph_for(const char *path)
{
    const char *name = strrchr(path, '/');
    return graphs[strcmp(name, "/numbered") == 0 ? 1 : strcmp(name, "/labelled") == 0 ? 2 : 0];
}

static kith_status read_nodes(const char *path, const kith_read_options *options,
                              kith_reading *reading, kith_text *description)
{
    char edges[1024];
    snprintf(edges, sizeof edges, "%.*s/pair", (int)(strrchr(path, '/') - path), path);
    kith_graph *graph = NULL;
    KITH_TRY(kith_read_graph(edges, path, options, NULL, &graph, reading, &test_error));
    test_describe_graph(graph, description);
    kith_graph_free(graph);
    return KITH_OK;
}

static kith_status describe_cover(const char *path, const kith_read_options *options,
                                  const kith_graph *graph, kith_reading *reading,
                                  kith_text *description)
{
    kith_cover *cover = NULL;
    KITH_TRY(kith_read_cover_as(path, options, graph, &cover, reading, &test_error));
    test_describe_cover(cover, graph, description);
    kith_cover_free(cover);
    return KITH_OK;
}

static kith_status read_cover(const char *path, const kith_read_options *options,
                              kith_reading *reading, kith_text *description)
{
    return describe_cover(path, options, graph_for(path), reading, description);
}

static kith_status read_attribute(const char *path, const kith_read_options *options,
                                  kith_reading *reading, kith_text *description)
{
    kith_graph *graph = NULL;
    KITH_TRY(kith_read_graph(path, NULL, NULL, NULL, &graph, NULL, &test_error));
    const kith_status status = describe_cover("club", options, graph, reading, description);
    kith_graph_free(graph);
    return status;
}

static kith_status read_answers(const char *path, const kith_read_options *options,
                                kith_reading *reading, kith_text *description)
{
    const kith_graph *graph = graph_for(path);
    kith_records records = {0};
    const kith_status status = kith_read_constraints_as(
        path, options, graph, strstr(path, "/lenient") != NULL, &records, reading, &test_error);
    require(status == KITH_OK || records.count == 0);
    for (size_t i = 0; i < records.count; i++) {
        const kith_record *record = &records.items[i];
        kith_text_printf(description, "%s%s%c%s", i ? ", " : "", kith_graph_id(graph, record->a),
                         "/?+"[record->relation + 1], kith_graph_id(graph, record->b));
        if (*record->annotator || *record->answered_at || *record->note)
            kith_text_printf(description, " (%s|%s|%s)", record->annotator, record->answered_at,
                             record->note);
    }
    kith_records_release(&records);
    return status;
}

static const test_case node_tables_cases[] = {
    {"Id,Label,age\n2,Bo,\n1,Ann,3\n", .expected = "1-2 | Label*: 1=Ann 2=Bo | age: 1=3"},
    {"\"\",\"name\",\"id\"\n\"1\",\"Bo\",2\n\"2\",\"Ann\",1\n",
     .expected = "1-2 | name*: 1=Ann 2=Bo"},
    {"People;\n\nwer;Alter\n1;3\n2;4\n", .expected = "1-2 | Alter: 1=3 2=4",
     .warning = "title line"},
    {"# index, name\n1,Ann\n2,Bo\n", .expected = "1-2 | name*: 1=Ann 2=Bo"},
    {"1 Ann Lee\n2 Bo\n", .expected = "1-2 | column2*: 1=Ann Lee 2=Bo"},
    {"nodeID nodeLabel\n1 A\n2 B\n", .expected = "1-2 | nodeLabel*: 1=A 2=B"},
    {"id,k\n0,z\n1,a\n2,b\n02,y\n", .expected = "0 1-2 02 | k: 0=z 1=a 2=b 02=y",
     .warning = "were added: 2 ('0'; '02', close to '2')"},
    {"id,k\n1,a\n", .expected = "1-2 | k: 1=a", .warning = "have no row: 1 ('2')"},
    {"id,k\n1,z\n2,b\n1,a\n1,z\n", .expected = "1-2 | k: 1=a; z 2=b", .warning = "further rows"},
    {"a,b,c\n2,1,x\n1,2,y\n", .expected = "1-2 | a: 1=2 2=1 | c*: 1=x 2=y",
     .options = {.id_column = "b", .label_column = "3"}},
    {"id,k\nx,a\n", .expected = "!names no node of the network"},
    {"id,k\n1,Lee, A\n2,b\n", .expected = "!line 2: has 3 cells"},
    {"# index, id, k\n1,2,a\n2,3,b\n", .expected = "1-2 | id: 1=2 2=3 | k: 1=a 2=b"},
    {"[{\"id\": 2, \"k\": \"b, c\"}, {\"n\": 1.5, \"id\": 1, \"k\": null}]",
     .expected = "1-2 | k: 2=b, c | n: 1=1.5"},
    {"{\"id\": 1, \"k\": \"a\"}\n{\"id\": 2, \"k\": \"b\"}\n", .expected = "1-2 | k: 1=a 2=b"},
    {"[{\"id\": 1}, 2]", .expected = "!item 2 is not an object"},
    {"id,k,\n1,a,\n2,b,note\n", .expected = "1-2 | k: 1=a 2=b"},
    {"#gene\tkind\n1\ta\n2\tb\n", .expected = "1-2 | kind: 1=a 2=b"},
    {"# made in May\n1 a\n2 a\n", .expected = "1-2 | column2: 1=a 2=a"},
    {",Other Columns\nVertex,kind\n1,a\n2,b\n", .expected = "1-2 | kind: 1=a 2=b",
     .warning = "title line"},
    {"id,age\n-,years\n1,30\n2,40\n", .expected = "1-2 | age: 1=30 2=40", .warning = "holds units"},
    {"id,k\n1.0,a\n2.0,b\n3.0,c\n#N/A,d\n", .expected = "1-2 3 | k: 1=a 2=b 3=c",
     .warning = "match as numbers only"},
    /* pandas' ways to write JSON */
    {"{\"id\": {\"0\": 2, \"1\": 1}, \"k\": {\"0\": \"b\", \"1\": \"a\"}}",
     .expected = "1-2 | k: 1=a 2=b"},
    {"{\"id\": [2, 1], \"k\": [\"b\", \"a\"]}", .expected = "1-2 | k: 1=a 2=b"},
    {"{\"k\": {\"1\": \"a\", \"2\": \"b\"}}", .expected = "1-2 | k: 1=a 2=b"},
    {"{\"1\": {\"k\": \"a\", \"m\": 1, \"n\": 3}, \"2\": {\"k\": \"b\"}}",
     .expected = "1-2 | k: 1=a 2=b | m: 1=1 | n: 1=3"},
    {"{\"columns\": [\"k\"], \"index\": [2, 1], \"data\": [[\"b\"], [\"a\"]]}",
     .expected = "1-2 | k: 1=a 2=b"},
    {"{\"schema\": {}, \"data\": [{\"id\": 1, \"k\": \"a\"}, {\"id\": 2, \"k\": \"b\"}]}",
     .expected = "1-2 | k: 1=a 2=b"},
};

static void node_tables(void **state)
{
    (void)state;
    test_run_cases(node_tables_cases, KITH_COUNT(node_tables_cases), read_nodes);
    test_starve_cases(node_tables_cases, KITH_COUNT(node_tables_cases), read_nodes);
}

static const test_case covers_cases[] = {
    {"a\tb\t#g\t=h\nc\td\te f\ta\n", .expected = "#g =h a b | a c d e f"},
    {"#g a =h\n# note\nb c d \"e f\"\n", .expected = "#g =h a | b c d e f"},
    {"1\t6\n2\t6\n3\t6\n", .expected = "1 6 | 2 6 | 3 6", .warning = "in no community",
     .name = "numbered"},
    {"a\nb\nc\nc\te f\n", .expected = "a | b | c | c e f", .warning = "in no community"},
    {"1\n1\n1\n2\n2\n2\n", .expected = "1 2 3 | 4 5 6", .warning = "in the order",
     .name = "numbered"},
    {"a,b\nc,d,e f\n", .expected = "a b | c d e f", .warning = "in no community"},
    {"a b\nc dd\n", .expected = "a b | c", .warning = "left out: 1 ('dd')"},
    {"#module 0 size: 3\n1 2 3\n#module 1\n3 4 5 6\n", .expected = "1 2 3 | 3 4 5 6",
     .name = "numbered"},
    {"1 2\n3 4\n5 6\n", .expected = "1 2 | 3 4 | 5 6", .name = "numbered"},
    {"1\n2\n3\n4\n5\n6\n", .expected = "1 | 2 | 3 | 4 | 5 | 6", .name = "numbered"},
    {"circle0\t1\t2\t3\ncircle1\t4\t5\t6\n", .expected = "circle0: 1 2 3 | circle1: 4 5 6",
     .name = "numbered"},
    /* LFR's community.dat, and its relatives */
    {"1\t1 \n2\t1 \n3\t1 2 \n4\t2 \n5\t2 \n6\t2 \n", .expected = "1 2 3 | 3 4 5 6",
     .name = "numbered"},
    {"6 0\n1 1\n5 0\n2 1\n4 0\n3 1\n", .expected = "1 2 3 | 4 5 6", .name = "numbered"},
    {"Clubs\nas found\n1\t1\n2\t1\n3\t2\n4\t2\n5\t2\n6\t1\n", .expected = "1 2 6 | 3 4 5",
     .warning = "title line", .name = "numbered"},
    {"1.0 1\n2.0 1\n3.0 2\n4.0 2\n", .expected = "1 2 | 3 4", .warning = "match as numbers only",
     .name = "numbered"},
    {"name,community,node\nx,1,a\nx,1,b\n", .expected = "x: a b", .warning = "in no community"},
    {"node,community,name\na,1,Ann\nb,1,Bo\n", .expected = "a b", .warning = "in no community"},
    {"a\t1 2\nb\t1\nc\t2\n", .expected = "a b | a c", .warning = "in no community"},
    {"1,Mr. Hi\n2,Mr. Hi\n3,Officer\n", .expected = "Mr. Hi: 1 2 | Officer: 3",
     .warning = "in no community", .name = "numbered"},
    {"node,community,name,strength\na,1,north,0.5\n'=h,1,north,1\nb,2,,1\n",
     .expected = "north: =h a:0.5 | b", .warning = "in no community"},
    {"Cluster;Name\nx;a\nx;b\n", .expected = "x: a b", .warning = "in no community"},
    {",id,age,group\n0,2,9,x\n1,1,9,y\n2,3,9,NA\n", .expected = "y: 1 | x: 2",
     .warning = "in no community", .name = "numbered"},
    {"Knoten;Gruppe\n1;1\n2;1\n3;2\n", .expected = "1 2 | 3", .warning = "in no community",
     .name = "numbered"},
    {"# node_id module flow\n1 1 0.2\n2 1 0.3\n3 2 0.5\n", .expected = "1 2 | 3",
     .warning = "in no community", .name = "numbered"},
    {"node,communities\na,\"[1, 2]\"\nb,1;3\n", .expected = "a | a b | b",
     .warning = "in no community"},
    {"node,community,strength\na,1,7\n", .expected = "!line 2: the strength '7'"},
    {"1 2\n3 2\n", .expected = "1 2 | 2 3", .warning = "in no community", .name = "numbered",
     .options = {.cover_format = "lines"}},
    {"1 2\n3 2\n", .expected = "1 3", .warning = "--cover-format", .name = "numbered"},
    /* pandas' get_dummies, crosstab, frames without names and records; R's stack */
    {",0,1\n1,1,0\n2,1,0\n3,1,1\n4,0,1\n5,0,1\n6,0,1\n", .expected = "1 2 3 | 3 4 5 6",
     .name = "numbered"},
    {"who,3,5\n1,1,0\n2,1,0\n3,1,1\n4,0,1\n5,0,1\n6,0,1\n", .expected = "1 2 3 | 3 4 5 6",
     .name = "numbered"},
    {",0,1,2,3\n0,3,4,5,6\n1,1,2,3,\n", .expected = "1 2 3 | 3 4 5 6", .name = "numbered"},
    {",0,1\n0,6,2\n1,5,2\n2,4,2\n3,3,1\n4,2,1\n5,1,1\n", .expected = "1 2 3 | 4 5 6",
     .name = "numbered"},
    {"[{\"node\": \"a\", \"community\": 1}, {\"node\": \"b\", \"community\": 1}]",
     .expected = "a b", .warning = "in no community"},
    {"\"\",\"values\",\"ind\"\n\"1\",7,\"a\"\n\"2\",7,\"b\"\n\"3\",8,\"c\"\n",
     .expected = "a b | c", .warning = "in no community"},
    {"[{\"node\": \"a\", \"community\": 1}]", .expected = "a", .warning = "in no community",
     .options = {.cover_format = "json"}},
    {"values,ind,site\n7,a,x\n7,b,x\n8,c,x\n", .expected = "a b | c",
     .warning = "took the column 'values'"},
    {",0,1\nzz,1,0\na,1e0,0.0\nb,1,False\nc,0,True\n", .expected = "a b | c",
     .warning = "left out: 1 ('zz')"},
    /* By another name than the id */
    {"1 2\n3\n", .expected = "x | y z", .name = "labelled"},
    {"*Vertices 3\n5\n5\n6\n", .expected = "x | y z", .warning = "in the order",
     .name = "labelled"},
    {"7\n7\n7\n8\n8\n8\n", .expected = "1 2 3 | 4 5 6", .warning = "in the order",
     .name = "numbered"},
    {"{\"communities\": [[\"a\", \"b\"], [\"e f\"]], \"algorithm\": \"x\", \"params\": {}}",
     .expected = "a b | e f", .warning = "in no community"},
    {"[[1, 2, 3], [4, 5, 6]]", .expected = "1 2 3 | 4 5 6", .name = "numbered"},
    {"{\"1\": 0, \"2\": 0, \"3\": [0, 1], \"4\": 1}", .expected = "1 2 3 | 3 4",
     .warning = "in no community", .name = "numbered"},
    {"{\"north\": [\"a\", \"b\"]}", .expected = "north: a b", .warning = "in no community"},
    {"x y\nz w v\n", .expected = "!names no node of the network"},
    {"", .expected = "!holds no communities"},
    /* As scripts print them */
    {"{1, 2, 3}\nfrozenset({4, 5})\n{6}\n", .expected = "1 2 3 | 4 5 | 6", .name = "numbered"},
    {"['a', 'b']\n['c', 'e f', 'd']\n", .expected = "a b | c d e f", .warning = "in no community"},
    {"Community 1: 1 2 3\nCommunity 2: 4 5 6\n", .expected = "1 2 3 | 4 5 6", .name = "numbered"},
    {"Team A: a, b\nTeam B: c, d\n", .expected = "a b | c d", .warning = "in no community"},
    {"community,members\n0,\"1,2,3\"\n1,\"[4, 5, 6]\"\n", .expected = "1 2 3 | 4 5 6",
     .name = "numbered"},
    {"node,x,y\n1,1,0\n2,1,0\n3,1,1\n4,0,1\n5,0,1\n6,0,1\n", .expected = "x: 1 2 3 | y: 3 4 5 6",
     .name = "numbered"},
    {"id,label,floor\n1,a,x\n2,b,x\n3,c,y\n", .expected = "x: 1 2 | y: 3",
     .warning = "took the column 'floor'", .name = "numbered"},
    /* Labels that are no community, and names that are nearly one */
    {"1,0\n2,0\n3,-1\n4,1\n5,1\n6,-1\n", .expected = "1 2 | 4 5", .warning = "the label -1",
     .name = "numbered"},
    {"node,cluster\n1,0.0\n2,0.0\n3,-1.0\n4,\n", .expected = "1 2", .warning = "the label -1",
     .name = "numbered"},
    {"node,side\n1,1\n2,1\n3,1\n4,-1\n5,-1\n6,-1\n", .expected = "1 2 3 | -1: 4 5 6",
     .warning = "read as a community", .name = "numbered"},
    {"node,team\na,Ops\nb,Ops.\nc,Ops\n", .expected = "Ops: a c | Ops.: b",
     .warning = "'Ops' and 'Ops.' are different communities"},
    {"x\ta\ty\tz\nq\tr\ts\n", .expected = "!mostly names nodes that the network lacks: 6"},
    {"x\ta\ty\tz\nq\tr\ts\n", .expected = "a", .warning = "left out: 6",
     .options = {.cover_format = "lines"}},
    /* STRING, clusterMaker, ClusterONE, MCODE and Infomap */
    {"#clustering method\tcluster number\tcluster color\tgene count\tprotein name\tprotein "
     "description\nMCL\t1\tRed\t2\ta\tbinds c and d\nMCL\t1\tRed\t2\tb\tx\nMCL\t2\tSky Blue\t1\te "
     "f\ty\n",
     .expected = "a b | e f", .warning = "in no community"},
    {"#clustering method\tcluster number\tcluster color\tgene count\tprimary description\tprotein "
     "names\nMCL\t1\tRed\t2\tRibosome\ta,b\nMCL\t2\tBlue\t3\t-\tc,d,e f\n",
     .expected = "Ribosome: a b | c d e f", .warning = "in no community"},
    {"#string_taxon_id\tcluster_id\tprotein_id\n9\tCL:1\ta\n9\tCL:1\tb\n9\tCL:2\tb\n",
     .expected = "CL:1: a b | CL:2: b", .warning = "in no community"},
    {"\"SUID\",\"__mclCluster\",\"name\",\"selected\",\"shared "
     "name\"\n\"71\",\"1\",\"a\",\"false\",\"a\"\n\"72\",\"\",\"b\",\"false\",\"b\"\n\"73\",\"1\","
     "\"c\",\"false\",\"c\"\n\"74\",\"2\",\"d\",\"false\",\"d\"\n",
     .expected = "a c | d", .warning = "in no community"},
    {"Cluster,Size,Density,Quality,P-value,Members\n1,4,1.0,0.8,0.01,\"1 2 3 "
     "4\"\n2,3,1.0,0.8,0.01,\"4 5 6\"\n",
     .expected = "1 2 3 4 | 4 5 6", .name = "numbered"},
    {"MCODE App Results\nDate: May 3, 2024\n\nParameters:\n   Network Scoring:\n      Include "
     "Loops: false  Degree Cutoff: 2\n\nCluster\tScore (Density*#Nodes)\tNodes\tEdges\tNode "
     "IDs\n1\t3.0\t3\t3\t1, 2, 3\n2\t3.0\t3\t3\t4, 5, 6\n",
     .expected = "1 2 3 | 4 5 6", .name = "numbered"},
    {"north\ta,b,c\nsouth\tc,d\n", .expected = "north: a b c | south: c d",
     .warning = "in no community"},
    {"# v2\n# path flow name node_id\n1:1:1 0.2 \"a\" 1\n1:2:1 0.2 \"e f\" 2\n2:1 0.2 \"c\" "
     "3\n*Links undirected\n1 2 0.5\n",
     .expected = "a e f | c", .warning = "in no community"},
    {"# path flow name state_id node_id\n1:1 0.2 \"x\" 6 1\n1:2 0.2 \"y\" 5 2\n2:1 0.2 \"y\" 4 2\n",
     .expected = "1 2 | 2", .warning = "in no community", .name = "numbered"},
    {"1:1 0.5 \"a\" 1\né 0.5 \"b\" 2\n", .expected = "!line 2: 'é' is no path"},
    /* GMT, GMX and a community a column */
    {"a\tc\tb\td\nx y\t\tc\t#g\nx y\tna\ta\n", .expected = "x y: #g c | x y (2): a | a: b d",
     .warning = "name of an earlier one", .name = "sets.gmt"},
    {"one\thttp://x.example\ta\tb\ntwo\tna\tc\td\n", .expected = "one: a b | two: c d",
     .warning = "in no community"},
    {"one\ttwo\nna\tna\na\tc\nb\td\n\te f\n", .expected = "one: a b | two: c d e f",
     .warning = "in no community", .name = "sets.gmx"},
    {"N,S,E,W,C\n1,2,3,4,5\n6,,1,NA,\n", .expected = "E: 1 3 | N: 1 6 | S: 2 | W: 4 | C: 5",
     .name = "numbered"},
    {",x,y\n0,1,4\n1,2,5\n2,3,6\n", .expected = "x: 1 2 3 | y: 4 5 6", .name = "numbered"},
    {"member 1,member 2,member 3\n1,2,3\n4,5,6\n", .expected = "1 2 3 | 4 5 6", .name = "numbered"},
    /* Data frames in JSON */
    {"{\"node\": {\"0\": \"a\", \"1\": \"b\", \"2\": \"c\"}, \"community\": {\"0\": 0, \"1\": 0, "
     "\"2\": -1}}",
     .expected = "a b", .warning = "the label -1"},
    {"{\"who\": [\"a\", \"b\", \"c\"], \"team\": [\"x\", \"x\", \"y\"]}",
     .expected = "x: a b | y: c", .warning = "in no community"},
    {"{\"club\": {\"a\": \"x\", \"b\": \"x\", \"c\": null}}", .expected = "x: a b",
     .warning = "in no community"},
    {"{\"x\": [\"a\", \"b\"], \"y\": [\"c\", \"d\"]}", .expected = "x: a b | y: c d",
     .warning = "in no community"},
    {"[{\"name\": \"x\", \"members\": [\"a\", \"b\"]}, {\"name\": \"y\", \"members\": [\"c\"]}]",
     .expected = "x: a b | y: c", .warning = "in no community"},
};

static void covers(void **state)
{
    (void)state;
    test_run_cases(covers_cases, KITH_COUNT(covers_cases), read_cover);
    test_starve_cases(covers_cases, KITH_COUNT(covers_cases), read_cover);
}

static const test_case attributes_cases[] = {
    {"graph [ node [ id 1 club \"x\" ] node [ id 2 club \"y\" ] node [ id 3 club \"x/y\" ] node [ "
     "id 4 club \"x; z\" ] ]",
     .expected = "x: 1 3 4 | y: 2 3 | z: 4"},
    {"graph [ node [ id 1 club \"Harvard/Yale\" ] node [ id 2 club \"NA\" ] node [ id 3 club "
     "\"Lee, A\" ] ]",
     .expected = "Harvard/Yale: 1 | Lee, A: 3", .warning = "in no community"},
    {"graph [ node [ id 1 club \"1 2\" ] node [ id 2 club \"[2, 3]\" ] ]",
     .expected = "1 | 1 2 | 2"},
    {"a b\n", .expected = "!no such file, and the nodes have no column 'club'"},
};

static void attributes(void **state)
{
    (void)state;
    test_run_cases(attributes_cases, KITH_COUNT(attributes_cases), read_attribute);
    test_starve_cases(attributes_cases, KITH_COUNT(attributes_cases), read_attribute);
}

static const test_case answers_cases[] = {
    {"node_a,node_b,constraint,annotator,answered_at,note\na,b,must-link,ann,2024-01-01T00:00:00Z,"
     "\"'=1,\nx\"\n#g,'=h,cannot-link,,,\n",
     .expected = "a+b (ann|2024-01-01T00:00:00Z|=1,\nx), #g/=h"},
    {"Answer;Node B;Node A\nYES;a;b\ndifferent;c;e f\nskip;a;c\n", .expected = "b+a, e f/c, c?a"},
    {"a b ML\nb c CL\n", .expected = "a+b, b/c"},
    {",0,1,2\n0,1,2,-1\n1,1,3,1\n", .expected = "1/2, 1+3", .name = "numbered"},
    {"ML\ta\tb\n", .expected = "a+b"},
    {"My answers\n\nwer,wen,Antwort\na,b,1\nb,c,-1\n", .expected = "a+b, b/c",
     .warning = "title line"},
    {",x,y,z\n0,a,b,no\n", .expected = "a/b"},
    {"node_a,node_b,constraint\n", .expected = ""},
    {"", .expected = ""},
    {"1,2,1\n2,3,-1\n", .expected = "1+2, 2/3", .name = "numbered"},
    {"{\"node_a\": \"a\", \"node_b\": \"b\", \"constraint\": \"must-link\", \"note\": "
     "\"'=x\"}\n\n{\"a\": \"b\", \"b\": \"c\", \"answer\": -1}\n",
     .expected = "a+b (||'=x), b/c"},
    {"0 1 1\n1 2 -1\n", .expected = "c+e f, e f/=h", .name = "indexed"},
    {"0 7 1\n", .expected = "!the index file has no node 7", .name = "indexed"},
    {"1 2 1\n", .expected = "1+2", .warning = "cop-kmeans's indices", .name = "numbered"},
    {"node_a,node_b,constraint\na,b,\na,c,1\n", .expected = "a+c",
     .warning = "no answer: 1, on line 2"},
    {"a,a,1\n", .expected = "", .warning = "with itself"},
    {"2,3,skip\n2,1,\n", .expected = "2?3", .warning = "no answer", .name = "numbered"},
    {"node_a,node_b,constraint,undone\na,b,ML,true\n", .expected = "!is a history"},
    {"{\"node_a\": \"a\", \"node_b\": \"b\", \"constraint\": 1, \"undone\": true}",
     .expected = "!is a history"},
    {"a,b,1\na,c,maybe\n", .expected = "!line 2: 'maybe' is no answer"},
    {"a,b,1\na,E F,1\n",
     .expected = "!line 2: nodes that the network lacks: 1 ('E F', close to 'e f')"},
    {"x,y,1\na,b,1\n", .expected = "a+b", .warning = "were left out", .name = "lenient"},
    {"u,v,same\nc,d,TRUE\nb,c,FALSE\n", .expected = "c+d, b/c"},
    {"a,b,1\nb,c,0\n", .expected = "a+b, b/c"},
    {"id1,id2,match\n1,2,1.0\n2,3,0.0\n", .expected = "1+2, 2/3", .name = "numbered"},
    {"a,b,1\nb,c,0\nc,d,-1\n", .expected = "a+b, b?c, c/d", .warning = "read as skipped"},
    {"left,right,label\na,b,match\nb,c,Distinct\n", .expected = "a+b, b/c"},
    {"{\"distinct\": [{\"__value__\": [{\"id\": \"a\"}, {\"id\": \"b\"}]}], \"match\": [[\"c\", "
     "\"d\"]]}",
     .expected = "a/b, c+d"},
};

static void answers(void **state)
{
    (void)state;
    test_run_cases(answers_cases, KITH_COUNT(answers_cases), read_answers);
    test_starve_cases(answers_cases, KITH_COUNT(answers_cases), read_answers);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(node_tables),
        cmocka_unit_test(covers),
        cmocka_unit_test(attributes),
        cmocka_unit_test(answers),
    };
    return cmocka_run_group_tests(tests, load_graphs, free_graphs);
}
