/* Networks in formats of their own. */
#include "support/reading.h"

static const test_case gml_cases[] = {
    {"Creator \"x\"\ngraph\n[\n node\n [\n id 1\n ]\n node [ id 2 ] node [ id 3 ]\n edge [ source "
     "1 target 2 value 2.5 ]\n]",
     .expected = "1-2:2.5 3"},
    {"graph [ node [ id 0 label \"caf&#233; &amp; [th&eacute;]\" age 3 ] # note\n node [ id 1 "
     "label \"b\" tag \"x\" tag \"y\" graphics [ id 9 ] ] edge [ source 0 target 1 ] ]",
     .expected =
         "b-café & [thé] | age: café & [thé]=3 | tag: b=x; y | file_id: b=1 café & [thé]=0"},
    {"graph [ edge [ source 1 target 2 ] node [ id 1 label \"x\" ] node [ id 2 label \"x\" ] ]",
     .expected = "1-2 | label*: 1=x 2=x"},
    {"graph [ node [ id 0 name \"a\" ] node [ id 1 name \"b\" ] edge [ source 0 target 1 type "
     "\"x\" weight 2 value 9 ] edge [ source 1 target 0 type \"y\" ] ]",
     .expected = "a-b:2@x@y | file_id: a=0 b=1"},
    {"graph [ node [ id \"a\" note \"say \\\"hi\\\" now\" ] edge [ source \"a\" target \"z\" ] ]",
     .expected = "a-z | note: a=say \\\"hi\\\" now", .warning = "does not declare: 1, as to 'z'"},
    {"graph [ node [ id 1 ] ] graph [ node [ id 2 ] ]", .expected = "1",
     .warning = "holds 2 graphs"},
    {"graph [\n node [ id 1 ]\n", .expected = "!never closed"},
    {"graph [\n edge [ source 1 ]\n]", .expected = "!line 2: an edge lacks"},
    {"graph [ node [ id 1 ] edge [ source 1 target 1 ] ]",
     .expected = "!no edge has the attribute 'w'", .options = {.weight = "w"}},
    {"graph\n[\n Creator Gephi\n node\n [\n id Ann Lee\n ]\n node\n [\n id Bo\n ]\n edge\n [\n "
     "source Ann Lee\n target Bo\n value 2.0\n ]\n]",
     .expected = "Ann Lee-Bo:2"},
    {"graph [ node [ id 1 k \"Jo \"JJ\" Ray\" ] node [ id 2 k \"Al \"B\"\" ] node [ id 3 k \"c \" "
     "] ]",
     .expected = "1 2 3 | k: 1=Jo \"JJ\" Ray 2=Al \"B\" 3=c"},
    {"Creator \"x\" graph[ edge [ source 0 target 1 ] ]", .expected = "0-1"},
};

static void gml(void **state)
{
    (void)state;
    test_run_cases(gml_cases, KITH_COUNT(gml_cases), test_read_network);
    test_starve_cases(gml_cases, KITH_COUNT(gml_cases), test_read_network);
}

static const test_case graphml_cases[] = {
    {"<?xml version=\"1.0\"?>\n<graphml><key id=\"k\" for=\"node\" attr.name=\"name\"/><key "
     "id=\"k\" for=\"edge\" attr.name=\"weight\"><default>2</default></key><key id=\"c\" "
     "attr.name=\"colour\"><default>red</default></key><graph><node id=\"a\"><data "
     "key=\"k\"><![CDATA[A<]]></data></node><node id=\"b\"><data key=\"c\">blue</data></node><edge "
     "source=\"a\" target=\"b\"/><node id=\"c\"/><edge source=\"b\" target=\"c\"><data "
     "key=\"k\">3</data></edge></graph></graphml>",
     .expected = "a-b:2 b-c:3 | colour: a=red b=blue c=red | name*: a=A<"},
    {"<?xml version=\"1.0\"?>\n<graphml><graph><node id=\"g\"><graph><node id=\"g::a\"><data "
     "key=\"d\"><y:Shape><y:NodeLabel>Ann<y:LabelModel/></y:NodeLabel></y:Shape></data><port "
     "name=\"p\"><data key=\"x\">1</data></port></node></graph></node><node id=\"b\"/><edge "
     "source=\"g::a\" target=\"b\"/></graph></graphml>",
     .expected = "b-g::a g | label*: g::a=Ann"},
    {"\n<?xml version=\"1.0\"?><!-- <gexf> --><!DOCTYPE graphml SYSTEM "
     "\"x.dtd\"><g:graphml><g:node id=\"a\"/></g:graphml>",
     .expected = "a"},
    {"<?xml version=\"1.0\" encoding=\"ISO-8859-2\"?><graphml><node id=\"\263\"/></graphml>",
     .expected = "ł"},
    {"<?xml version=\"1.0\"?>\n<graphml><graph><node id=\"a\"/><hyperedge><endpoint "
     "node=\"a\"/></hyperedge></graph></graphml>",
     .expected = "a", .warning = "hyperedges: 1"},
    {"<?xml version=\"1.0\"?>\n<graphml><graph>\n<node id=\"a\"></graph></graphml>",
     .expected = "!line 3: broken XML"},
    {"<graphml><graph><node id=\"a\"/>", .expected = "!cut short"},
    {"<?xml version=\"1.0\"?>\n<graphml><node/></graphml>", .expected = "!has no id"},
    {"<?xml version=\"1.0\"?><sbml/>", .expected = "!XML, but not GraphML"},
    {"<graphml><edge source=\"a\" target=\"b\"><data "
     "key=\"weight\">0x1.8p+1</data></edge></graphml>",
     .expected = "a-b:3"},
    {"<!DOCTYPE graphml SYSTEM \"x.dtd\"><graphml><node id=\"Ren&eacute;e &amp; &alpha;\"><data "
     "key=\"k\">a&ndash;b</data></node><node id=\"z\"><data "
     "key=\"k\"><![CDATA[&eacute;]]></data></node></graphml>",
     .expected = "Renée & α z | k: Renée & α=a–b z=&eacute;"},
    {"<!DOCTYPE graphml SYSTEM \"x.dtd\"><graphml><node id=\"a&own;\"/></graphml>",
     .expected = "a&own;", .warning = "not declared: 1"},
    {"<graphml><node id=\"n0\"><data key=\"name\">a</data></node><node id=\"n1\"><data "
     "key=\"name\">b</data></node><edge source=\"n0\" target=\"n1\"/></graphml>",
     .expected = "a-b | name*: a=a b=b | file_id: a=n0 b=n1", .options = {.label_column = "name"}},
};

static void graphml(void **state)
{
    (void)state;
    test_run_cases(graphml_cases, KITH_COUNT(graphml_cases), test_read_network);
    test_starve_cases(graphml_cases, KITH_COUNT(graphml_cases), test_read_network);
}

static const test_case gexf_and_xgmml_cases[] = {
    {"<gexf><graph><attributes class=\"node\"><attribute id=\"0\" "
     "title=\"k\"><default>z</default></attribute></attributes><attributes "
     "class=\"edge\"><attribute id=\"0\" title=\"layer\"/></attributes><nodes><node id=\"1\" "
     "label=\"A\"><attvalues><attvalue for=\"0\" value=\"y\"/></attvalues><viz:size "
     "value=\"3\"/></node><node id=\"2\"><nodes><node "
     "id=\"3\"/></nodes></node></nodes><edges><edge source=\"1\" target=\"2\" weight=\"2\" "
     "type=\"directed\"><attvalues><attvalue for=\"0\" value=\"x\"/></attvalues></edge><edge "
     "source=\"2\" target=\"3\" kind=\"w\"/></edges></graph></gexf>",
     .expected = "1-2:2@x 2-3@w | k: 1=y 2=z 3=z | label*: 1=A"},
    {"<graph><att name=\"name\" value=\"n\"/><node id=\"1\" label=\"a\"><att name=\"k\" "
     "value=\"v\"/><graphics><att name=\"FILL\" value=\"1\"/></graphics></node><node "
     "id=\"2\"/><edge source=\"1\" target=\"2\"><att name=\"weight\" value=\"3\"/></edge></graph>",
     .expected = "1-2:3 | label*: 1=a | k: 1=v"},
};

static void gexf_and_xgmml(void **state)
{
    (void)state;
    test_run_cases(gexf_and_xgmml_cases, KITH_COUNT(gexf_and_xgmml_cases), test_read_network);
    test_starve_cases(gexf_and_xgmml_cases, KITH_COUNT(gexf_and_xgmml_cases), test_read_network);
}

static const test_case pajek_cases[] = {
    {"Some words\n*Network n\n*Vertices 3\n1 \"a 1\" 0.1 0.2 box\n2 b\n% note\n3 \"c\"\n*Arcs\n1 2 "
     "2.5 c Blue\n*Edges\n2 1 c Red\n",
     .expected = "a 1-b:2.5 c | file_id: a 1=1 b=2 c=3"},
    {"*vertices 4\n*edgeslist\n1 2 3\n4\n", .expected = "1-2 1-3 4"},
    {"*Vertices 2\n1 \"the \"Kid\" jr\" 0.5\n*Edges\n1 2\n",
     .expected = "1-2 | label*: 1=the \"Kid\" jr"},
    {"*Vertices 3\n*Arcs :1 \"sells to\"\n1 2\n*Edges :2\n2 3\n*Arcs\n1: 1 3\n",
     .expected = "1-2@sells to 1-3@sells to 2-3@2"},
    {"*Vertices 3\n*Matrix\n0 2 0 0\n0 -1\n0 0 0\n", .expected = "1-2:2 3", .warning = "negative"},
    {"*Vertices 3 1\n*Matrix\n0 1\n", .expected = "1-3 2 | mode: 1=1 2=2 3=2"},
    {"*Vertices 2\n0 \"0\"\n1 \"1\"\n*Edges\n0 1\n", .expected = "0-1"},
    {"*Vertices 2\n*Edges\n1 2\n*Partition club\n*Vertices 2\n7\n8\n*Network two\n*Vertices "
     "5\n*Edges\n4 5\n",
     .expected = "1-2 | club: 1=7 2=8", .warning = "only the first"},
    {"*Vertices 2\n*Edges\n1 3\n", .expected = "!line 3: '3' is not a vertex number"},
    {"*Vertices 2\n*Matrix\n0 1 1\n", .expected = "!cut short"},
    {"* Vertices 3\n* Edges\n1 2\n", .expected = "1-2 3"},
    {"*Partition side\n*Vertices 2\n7\n8\n*Vector size\n*Vertices 2\n0.5\n2\n*Network n\n*Vertices "
     "2\n*Edges\n1 2\n",
     .expected = "1-2 | side: 1=7 2=8 | size: 1=0.5 2=2"},
    {"*Partition side\n*Vertices 2\n7\n8\n*Vertices 2\n*Edges\n1 2\n",
     .expected = "1-2 | side: 1=7 2=8"},
    {"*Vertices 2\n*Edges\n1 2\n*Partition other\n*Vertices 1\n7\n", .expected = "1-2",
     .warning = "left out 'other'"},
    {"*Vertices 4\n1 San Jose\n2 Apollo 11\n3 Le Mans 0.1 0.2 0.5\n4 Abu Dhabi box ic "
     "Red\n*Edges\n1 2\n3 4\n",
     .expected = "Abu Dhabi-Le Mans Apollo 11-San Jose | file_id: Abu Dhabi=4 Apollo 11=2 Le "
                 "Mans=3 San Jose=1"},
    {"*vertices 2\n1 \"Al \"B\"\" 0.0 0.0 ellipse\n2 \"5\" disk\" 0.0 0.0 ellipse k \"x "
     "y\"\n*edges\n1 2 1.0\n",
     .expected = "5\" disk-Al \"B\" | file_id: 5\" disk=2 Al \"B\"=1"},
};

static void pajek(void **state)
{
    (void)state;
    test_run_cases(pajek_cases, KITH_COUNT(pajek_cases), test_read_network);
    test_starve_cases(pajek_cases, KITH_COUNT(pajek_cases), test_read_network);
}

static const test_case matrix_market_cases[] = {
    {"%%MatrixMarket matrix coordinate real general\n% note\n4 4 3\n1 2 0.5\n2 1 2\n3 3 1\n",
     .expected = "1-2:2 3 4"},
    {"%MatrixMarket matrix coordinate pattern symmetric\n3 3 1\n2 1\n", .expected = "1-2 3"},
    {"3 3 1\n2 1\n", .expected = "1-2 3", .name = "x.mtx"},
    {"%MatrixMarket matrix coordinate pattern symmetric\n9 1\n2 1\n", .expected = "1-2 1-9",
     .warning = "size is missing"},
    {"%%MatrixMarket matrix coordinate complex general\n1 2 1\n1 1 3 4\n",
     .expected = "c1-r1:5 c2"},
    {"%%MatrixMarket matrix array real symmetric\n3 3\n0\n2\n0\n0\n3\n0\n",
     .expected = "1-2:2 2-3:3"},
    {"%%MatrixMarket matrix array integer general\n2 2\n0\n0\n4\n0\n", .expected = "1-2:4"},
    {"%%MatrixMarket matrix coordinate pattern general\n2 2 5\n1 2\n", .expected = "1-2",
     .warning = "declares 5 entries but has 1"},
    {"%%MatrixMarket matrix coordinate real general\n2 2 1\n1 3 1\n",
     .expected = "!line 3: the entry lies outside"},
    {"%%MatrixMarket matrix coordinate pattern general\n900000000 900000000 1\n1 2\n",
     .expected = "!declares 900000000 nodes but has only 1"},
};

static void matrix_market(void **state)
{
    (void)state;
    test_run_cases(matrix_market_cases, KITH_COUNT(matrix_market_cases), test_read_network);
    test_starve_cases(matrix_market_cases, KITH_COUNT(matrix_market_cases), test_read_network);
}

static const test_case multinet_cases[] = {
    {"-- note\n#TYPE\nmultiplex\n#LAYERS\nx,UNDIRECTED\n#ACTOR ATTRIBUTES\nrole,STRING\n#EDGE "
     "ATTRIBUTES\nweight,NUMERIC\nx,stars,NUMERIC\n#ACTORS\na,boss\n#VERTICES\nd,x\n#EDGES\na,b,x,"
     "5,2\nb,c,y,3\n",
     .expected = "a-b:2@x b-c:3@y d | role: a=boss"},
    {"#TYPE multilayer\n#EDGES\na,x,b,x\nb,y,c,x\na,x,a,y\n", .expected = "a-b@x b-c@x - y"},
    {"a,b,x\nb,c,y\n", .expected = "a-b@x b-c@y", .name = "x.mpx"},
    {"#EDGES\na,b\n", .expected = "!line 2: an edge here is actor,actor,layer"},
    {"# edges\na,b\nb,c\n", .expected = "a-b b-c"},
    {"#layers\nx,UNDIRECTED\n#edges\na,b,x\n", .expected = "a-b"},
    {"#TYPE multilayer\n#EDGE "
     "ATTRIBUTES\nx,stars,NUMERIC\nweight,NUMERIC\n#EDGES\na,x,b,x,9,2\nb,x,c,y,3\n",
     .expected = "a-b:2@x b-c:3@x - y"},
    {"#TYPE multilayer\n#EDGE ATTRIBUTES\ny,x,cost,NUMERIC\n#EDGES\na,x,b,x\nb,x,c,y,3\n",
     .expected = "a-b@x b-c:3@x - y", .options = {.weight = "cost"}},
    {"#TYPE multilayer\n#EDGE ATTRIBUTES\nx,y,cost,NUMERIC\n#EDGES\na,x,b,x\nb,x,c,y,3\n",
     .expected = "a-b@x b-c@x - y", .warning = "such as a cost"},
    {"#EDGES\na,b,x,4\n", .expected = "a-b", .warning = "not declared: 1"},
};

static void multinet(void **state)
{
    (void)state;
    test_run_cases(multinet_cases, KITH_COUNT(multinet_cases), test_read_network);
    test_starve_cases(multinet_cases, KITH_COUNT(multinet_cases), test_read_network);
}

static const test_case json_cases[] = {
    {"{\"directed\": false, \"graph\": {}, \"nodes\": [{\"id\": 1, \"k\": [1, \"x\"], \"n\": NaN}, "
     "{\"id\": \"NaN\"}, {\"id\": 3}], \"links\": [{\"source\": 1, \"target\": \"NaN\", "
     "\"weight\": 2}]}",
     .expected = "1-NaN:2 3 | k: 1=1; x"},
    {"{\"nodes\": [{\"name\": \"a\", \"group\": 1}, {\"name\": \"b\"}], \"links\": [{\"source\": "
     "0, \"target\": 1, \"value\": 3}]}",
     .expected = "a-b:3 | group: a=1 | file_id: a=0 b=1"},
    {"{\"nodes\": [{\"id\": \"a\"}, {\"id\": \"b\"}], \"links\": [{\"source\": 0, \"target\": 1}]}",
     .expected = "a-b"},
    {"{\"nodes\": [{\"name\": \"a\"}], \"edges\": [{\"source\": \"a\", \"target\": \"a\"}]}",
     .expected = "a | name*: a=a"},
    {"{\"data\": {}, \"elements\": {\"nodes\": [{\"data\": {\"id\": \"1\", \"name\": \"a\"}}, "
     "{\"data\": {\"id\": \"2\"}}], \"edges\": [{\"data\": {\"id\": \"9\", \"source\": \"1\", "
     "\"target\": \"2\"}}]}}",
     .expected = "1-2 | name*: 1=a"},
    {"{\"graph\": {\"nodes\": {\"a\": {\"label\": \"A\"}, \"b\": {}}, \"edges\": [{\"source\": "
     "\"a\", \"target\": \"b\", \"metadata\": {\"weight\": 2}}]}}",
     .expected = "a-b:2 | label*: a=A"},
    {"{\"nodes\": [{\"id\": \"a\"}, {\"id\": \"b\"}], \"adjacency\": [[{\"id\": \"b\", \"weight\": "
     "2}], []]}",
     .expected = "a-b:2"},
    {"```json\n// note\n[[\"a\", \"b\"]]\n```\n", .expected = "a-b"},
    {"[[\"a\", \"b\", 2], [\"b\", \"c\"]]", .expected = "a-b:2 b-c"},
    {"{\"from\": \"a\", \"to\": \"b\"}\n{\"from\": \"b\", \"to\": \"c\"}\n", .expected = "a-b b-c"},
    {"{\"nodes\": [],\n\"links\": [}", .expected = "!line 2: broken JSON"},
    {"{\"a\": 1}", .expected = "!has no list of \"links\""},
    {"{\"source\": {\"0\": \"a\", \"7\": \"b\"}, \"target\": {\"7\": \"c\", \"0\": \"b\"}, "
     "\"weight\": {\"0\": 2, \"7\": 3}}",
     .expected = "a-b:2 b-c:3"},
    {"{\"from\": [1, 2], \"to\": [2, 3], \"layer\": [\"x\", \"y\"]}", .expected = "1-2@x 2-3@y"},
    {"{\"from\": {\"0\": 1}, \"to\": {\"1\": 2}}", .expected = "!have different rows"},
    {"{\"1\": [2, 3], \"2\": [1], \"4\": []}", .expected = "1-2 1-3 4",
     .warning = "does not declare: 1"},
    {"{\"a\": {\"b\": {\"weight\": 2}}, \"b\": {\"a\": {}, \"c\": 3}, \"c\": {\"a\": 0}}",
     .expected = "a-b:2 b-c:3"},
    {"{\"left\": [\"a\", \"b\"], \"right\": [\"c\"]}", .expected = "!has no list of \"links\""},
    {"[{\"node1\": \"a\", \"node2\": \"b\"}]", .expected = "a-b"},
    {"[[99999999999999999999, -99999999999999999998], [1, 99999999999999999999]]",
     .expected = "-99999999999999999998-99999999999999999999 1-99999999999999999999"},
    {"{\"nodes\": [{\"id\": \"a\", \"k\": \"x\\u0000\\ude00 \\ud83d\\ude00 \\\\u0000 1e999\", "
     "\"n\": 1e999}], \"links\": []}",
     .expected = "a | k: a=x�� 😀 \\u0000 1e999 | n: a=1e999"},
};

static void json(void **state)
{
    (void)state;
    test_run_cases(json_cases, KITH_COUNT(json_cases), test_read_network);
    test_starve_cases(json_cases, KITH_COUNT(json_cases), test_read_network);
}

static const test_case ucinet_cases[] = {
    {"DL N=3\nLABELS:\na, \"b c\"\nd\nDATA:\n0 2 0\n2 0 1 0\n1 0\n", .expected = "a-b c:2 b c-d"},
    {"dl n = 3 format = lowerhalf diagonal = absent\ndata:\n1\n0 3\n", .expected = "1-2 2-3:3"},
    {"dl n=3\nformat=upperhalf\ndata:\n0 1 0\n0 0\n0\n", .expected = "1-2 3"},
    {"dl n=2\nlabels embedded\ndata:\n x y\nx 0 1\ny 1 0\n", .expected = "x-y"},
    {"DL\nN=3 NM=2\nFORMAT = FULLMATRIX DIAGONAL PRESENT\nROW LABELS:\n\"a\"\n\"b\"\n\"c\"\nCOLUMN "
     "LABELS:\n\"a\"\n\"b\"\n\"c\"\nLEVEL LABELS:\n\"x\"\n\"y\"\nDATA:\n0 1 0\n1 0 0\n0 0 0\n0 0 "
     "0\n0 0 1\n0 1 0\n",
     .expected = "a-b@x b-c@y"},
    {"dl nr=2, nc=2\nrow labels:\nann bo\ndata:\n2 0\n0 3\n", .expected = "ann-c1:2 bo-c2:3"},
    {"DL n=4\nformat = edgelist1\nlabels:\na,b,c,d\ndata:\n1 2 1.5\n2 3\n",
     .expected = "a-b:1.5 b-c d"},
    {"dl n=3\nformat=edgelist1\nlabels embedded:\ndata:\na b\nb \"c d\" 2\n",
     .expected = "a-b b-c d:2"},
    {"dl n=3 nm=2 format=edgelist1\nmatrix labels:\nx,y\ndata:\n1 2\n!\n2 3\n",
     .expected = "1-2@x 2-3@y"},
    {"dl n=4 format=nodelist1\ndata:\n1 2 3\n3 2\n", .expected = "1-2 1-3 2-3 4"},
    {"dl n=3 format=nodelist1b\ndata:\n2 2 3\n0\n1 2\n", .expected = "1-2 1-3 2-3"},
    {"dl nr=2 nc=2 format=edgelist2\ndata:\n1 1\n2 1\n", .expected = "c1-r1 c1-r2 c2"},
    {"dl n=2\ndata:\n0 1\n1\n", .expected = "!too few entries"},
    {"dl n=2\ndata:\n0 1\n1 0 1\n", .expected = "!follows the matrix's last entry"},
    {"dl n=2 format=edgelist1\ndata:\n1 3\n", .expected = "!line 3: '3' is not a node's number"},
    {"dl n=2 format=blockmatrix\ndata:\n", .expected = "!with 'blockmatrix'"},
    {"DL N=3\nFORMAT=EDGELIST1\n", .expected = "!has no line DATA:"},
    {"dl n\nn m\n", .expected = "dl-n m-n"},
};

static void ucinet(void **state)
{
    (void)state;
    test_run_cases(ucinet_cases, KITH_COUNT(ucinet_cases), test_read_network);
    test_starve_cases(ucinet_cases, KITH_COUNT(ucinet_cases), test_read_network);
}

static const test_case ndex_cases[] = {
    {"[{\"metaData\": []}, {\"edges\": [{\"@id\": 7, \"s\": 0, \"t\": 1, \"i\": \"x\"}, {\"@id\": "
     "8, \"s\": 1, \"t\": 2, \"i\": \"y\"}]}, {\"nodes\": [{\"@id\": 0, \"n\": \"a\", \"r\": "
     "\"up:1\"}]}, {\"nodes\": [{\"@id\": 1, \"n\": \"b\"}, {\"@id\": 2, \"n\": \"c\"}]}, "
     "{\"nodeAttributes\": [{\"po\": [0, 2], \"n\": \"k\", \"v\": [\"p\", \"q\"]}]}, "
     "{\"edgeAttributes\": [{\"po\": 8, \"n\": \"score\", \"v\": \"0.5\", \"d\": \"double\"}]}]",
     .expected = "a-b@x b-c:0.5@y | represents: a=up:1 | k: a=p; q c=p; q | file_id: a=0 b=1 c=2"},
    {"[{\"CXVersion\": \"2.0\"}, {\"attributeDeclarations\": [{\"nodes\": {\"name\": {\"a\": "
     "\"n\"}, \"k\": {\"v\": \"z\"}}, \"edges\": {\"weight\": {\"a\": \"w\", \"v\": 2}}}]}, "
     "{\"nodes\": [{\"id\": 1, \"x\": 3, \"v\": {\"n\": \"a\", \"k\": \"y\"}}, {\"id\": 2, \"v\": "
     "{\"n\": \"b\"}}, {\"id\": 3, \"v\": {\"name\": \"c\"}}]}, {\"edges\": [{\"id\": 1, \"s\": 1, "
     "\"t\": 2, \"v\": {\"w\": 3}}, {\"id\": 2, \"s\": 2, \"t\": 3}]}]",
     .expected = "a-b:3 b-c:2 | k: a=y b=z c=z | file_id: a=1 b=2 c=3"},
    {"[{\"nodes\": [{\"@id\": 0}]}, {\"status\": [{\"success\": false, \"error\": \"timeout\"}]}]",
     .expected = "!export failed (timeout)"},
};

static void ndex(void **state)
{
    (void)state;
    test_run_cases(ndex_cases, KITH_COUNT(ndex_cases), test_read_network);
    test_starve_cases(ndex_cases, KITH_COUNT(ndex_cases), test_read_network);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(gml),   cmocka_unit_test(graphml),       cmocka_unit_test(gexf_and_xgmml),
        cmocka_unit_test(pajek), cmocka_unit_test(matrix_market), cmocka_unit_test(multinet),
        cmocka_unit_test(json),  cmocka_unit_test(ucinet),        cmocka_unit_test(ndex),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
