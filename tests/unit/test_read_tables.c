/* Networks that come as tables, in the habits of the tools and people that write them. */
#include "support/reading.h"

static const test_case separators_cases[] = {
    {"a b\nb c", .expected = "a-b b-c"},
    {"a\tb\r\nb\tc\r\n", .expected = "a-b b-c"},
    {"a,b\rb,c\r", .expected = "a-b b-c"},
    {"a;b\n\n;\nb;c\n", .expected = "a-b b-c"},
    {"a | b\nb | c\n", .expected = "a-b b-c"},
    {"  a   b \n b\t c\n", .expected = "a-b b-c"},
    {"a,b,\nb,c,\n", .expected = "a-b b-c"},
    {"sep=:\na:b\nb:c\n", .expected = "a-b b-c"},
    {"a:b\nb:c\n", .expected = "a-b b-c", .options = {.separator = ":"}},
    {"a:b\nb:c\n", .expected = "!line 1: an edge needs two columns"},
    {"Ann Lee\tBo\nBo\tCy, Jr\n", .expected = "Ann Lee-Bo Bo-Cy, Jr"},
    {"Lee, A;Ray, B\nRay, B;Fox, C\n", .expected = "Fox, C-Ray, B Lee, A-Ray, B"},
    {"1 2\t5\n2 3\t6\n", .expected = "1-2:5 2-3:6"},
    {"Person A\tPerson B\n1\t2\n1\t3\n1\t4\n1\t5\n1\t6\n2\t3\n2\t4\n2\t5\n2\t6\n",
     .expected = "1-2 1-3 1-4 1-5 1-6 2-3 2-4 2-5 2-6"},
    {"a|b|0,5\nb|c|1,25\n", .expected = "a-b:0.5 b-c:1.25"},
    {"sp|P1|A,sp|P2|B\nsp|P2|B,sp|P3|C\n", .expected = "sp|P1|A-sp|P2|B sp|P2|B-sp|P3|C"},
    {"1\t\t2\n2\t\t3\n", .expected = "1-2 2-3"},
    {"sp|P1|A sp|P2|B\nsp|P2|B sp|P3|C\n", .expected = "sp|P1|A-sp|P2|B sp|P2|B-sp|P3|C"},
    {",,a,b\n,,b,c\n", .expected = "a-b b-c"},
    {"```csv\na,b\nb,c\n```\n", .expected = "a-b b-c"},
    {"", .expected = "!is empty"},
    {"# nothing\n", .expected = "!only comments"},
    {"a,b\t\nb,c\t\n", .expected = "a-b b-c"},
    {"| source | target |\n|:---|---:|\n| a | b |\n", .expected = "a-b"},
};

static void separators(void **state)
{
    (void)state;
    test_run_cases(separators_cases, KITH_COUNT(separators_cases), test_read_network);
    test_starve_cases(separators_cases, KITH_COUNT(separators_cases), test_read_network);
}

static const test_case quotes_cases[] = {
    {"\"a,1\",\"b \"\"x\"\"\"\n\"b \"\"x\"\"\", \"c\nd\"\n",
     .expected = "a,1-b \"x\" b \"x\"-c\nd"},
    {"\"a 1\" \"b \\\"x\\\" y\"\n\"a 1\" \"C:\\\"\n", .expected = "C:\\-a 1 a 1-b \"x\" y"},
    {"\"Al\" Roe\tb\nb\t5\" disk\n", .expected = "\"Al\" Roe-b 5\" disk-b"},
    {"'a 1' 'b 1'\n'b 1' 'c'\n'c' 'd'\n", .expected = "a 1-b 1 b 1-c c-d"},
    {"a,b\n\"b,c\nb,d\n", .expected = "\"b-c a-b b-d", .warning = "never closed: 1, on line 2"},
    {"\"a,b\nb,c\"\n", .expected = "\"a-b b-c\"", .options = {.quote = "none"}},
    {"source,target\n'=a,b\n", .expected = "=a-b"},
    {"source,target\na,b\nLee, A,b\n", .expected = "!line 3: has 3 cells"},
    {"ann bob\nbob cy\nann lee cy\ncy ann\n", .expected = "!line 3: has 3 cells"},
};

static void quotes(void **state)
{
    (void)state;
    test_run_cases(quotes_cases, KITH_COUNT(quotes_cases), test_read_network);
    test_starve_cases(quotes_cases, KITH_COUNT(quotes_cases), test_read_network);
}

static const test_case ids_cases[] = {
    {"007 7\n7 1e3\nNA 3.10\n", .expected = "1e3-7 3.10-NA 7-007"},
    {"10 9\n9 2147483647\n2147483648 10\n", .expected = "9-10 9-2147483647 10-2147483648"},
    {"café,b\nb, café \n", .expected = "b-café"},
    {"\357\273\277a,b\n\357\273\277b,c\n\032", .expected = "a-b b-c"},
    {"caf\351,\200\n\200,b\n", .expected = "b-€ café-€", .warning = "line 1: not UTF-8"},
    {"\340,\341\n", .expected = "а-б", .options = {.encoding = "cp1251"}},
    {"a,b\n\340,b\n", .expected = "!line 2: is not text in utf-8",
     .options = {.encoding = "utf-8"}},
    {"a,b\n", .expected = "!encoding 'klingon' is unknown", .options = {.encoding = "klingon"}},
    {"1,2.0\n2,3\n", .expected = "1-2.0 2-3", .warning = "'2' and '2.0' are different nodes"},
    {"a,b\nc,\nb,b\n", .expected = "a-b c", .warning = "one node only: 1, on line 2"},
    {"Ann,Bob\nBOB,Ann\n", .expected = "Ann-BOB Ann-Bob",
     .warning = "'BOB' and 'Bob' are different"},
    {"x,Ann Lee\nx,Ann\302\240Lee.\n", .expected = "Ann Lee-x Ann\302\240Lee.-x",
     .warning = "one has a no-break space"},
    {"a A\nA b\n", .expected = "A-a A-b"},
};

static void ids(void **state)
{
    (void)state;
    test_run_cases(ids_cases, KITH_COUNT(ids_cases), test_read_network);
    test_starve_cases(ids_cases, KITH_COUNT(ids_cases), test_read_network);
}

static const test_case comments_cases[] = {
    {"# one\n% two\na b # three\n\n# four\nb c\n", .expected = "a-b b-c"},
    {"C# F#\nF# lib#2\n", .expected = "C#-F# F#-lib#2"},
    {"a b\n#a c\nb c\n", .expected = "a-b b-c",
     .warning = "comments that look like edges: 1, on line 2"},
    {"#x,#y\n#y,#z\n", .expected = "#x-#y #y-#z", .warning = "start with #"},
    {"source,target\n#1 fan,b\n", .expected = "#1 fan-b", .warning = "start with #"},
    {"#a b\nb c\n", .expected = "#a-b b-c", .options = {.comment = "none"}},
    {"// note\na b\nb c\n", .expected = "a-b b-c", .options = {.comment = "/"}},
};

static void comments(void **state)
{
    (void)state;
    test_run_cases(comments_cases, KITH_COUNT(comments_cases), test_read_network);
    test_starve_cases(comments_cases, KITH_COUNT(comments_cases), test_read_network);
}

static const test_case headers_cases[] = {
    {"SOURCE,TARGET\na,b\nb,c\n", .expected = "a-b b-c"},
    {"Weight;To;From\n2;a;b\n3;b;c\n", .expected = "a-b:2 b-c:3"},
    {"# Graph\n# Nodes: 3\n# FromNodeId\tToNodeId\n1\t2\n2\t3\n", .expected = "1-2 2-3"},
    {"# source, target, weight\n0,1,2\n1,2,3\n", .expected = "0-1:2 1-2:3"},
    {"# links from source to target\n1 2\n2 3\n", .expected = "1-2 2-3"},
    /* STRING and BioGRID */
    {"protein1 protein2 fusion combined_score\na b 0 150\nb c 0 900\n",
     .expected = "a-b:150 b-c:900"},
    {"#node1\tnode2\tnode1_id\tnode2_id\tcombined_score\na\tb\t5\t6\t0.5\n", .expected = "a-b:0.5"},
    {"#ID\tKind\tGene Interactor A\tGene Interactor B\tScore\n7\tx\t1\t2\t-\n8\tx\t2\t3\t-\n",
     .expected = "1-2 2-3"},
    /* Gephi and Cytoscape */
    {"Source,Target,Type,Id,Label,timeset,Weight\na,b,Undirected,0,,,2.0\n", .expected = "a-b:2"},
    {"SUID,interaction,name,selected\n7,pp,a (pp) b,false\n8,pd,b (pd) c,false\n",
     .expected = "a-b@pp b-c@pd"},
    /* pandas and R */
    {",from,to\n0,a,b\n1,b,c\n", .expected = "a-b b-c"},
    {",0,1\n0,5,6\n1,6,7\n2,7,8\n", .expected = "5-6 6-7 7-8"},
    {"0,1\na,b\nb,c\n", .expected = "a-b b-c"},
    {"0,1\n1,2\n", .expected = "0-1 1-2"},
    {"Unnamed: 0,pollinator,plant\n0,a,b\n1,b,c\n", .expected = "a-b b-c"},
    {"\"\",\"V1\",\"V2\"\n\"1\",5,6\n\"2\",6,7\n", .expected = "5-6 6-7"},
    {"\"from\" \"to\" \"weight\"\n\"1\" \"a\" \"b\" 2\n\"2\" \"b\" \"c\" 3\n",
     .expected = "a-b:2 b-c:3"},
    {"\"V1\" \"V2\"\n\"1\" 5 6\n\"2\" 6 7\n\"3\" 7 8\n", .expected = "5-6 6-7 7-8"},
    {"source,target\n1,2,5\n2,3,6\n1,3,7\n", .expected = "1-2:5 1-3:7 2-3:6"},
    {"source target\n1 2 0.5\n2 3 4\n", .expected = "1-2:0.5 2-3:4"},
    {"from,to\na,b,5\nb,c,4\n", .expected = "a-b:5 b-c:4"},
    {"from to\n1 2 9\n2 3 8\n3 1 7\n", .expected = "1-2:9 1-3:7 2-3:8"},
    {"src,dst\nsrb,hun\n", .expected = "hun-srb"},
    {"source,target,2019,2020\na,b,3,4\n", .expected = "a-b"},
    /* Unfamiliar ones, and rows that only look like one */
    {"gorilla,groomed,bouts\na,b,4\nb,c,5\n", .expected = "a-b:4 b-c:5"},
    {"gorilla,groomed,year\na,b,1990\nb,c,1991\n", .expected = "a-b b-c"},
    {"Quelle Senke\n1 2\n2 3\n", .expected = "1-2 2-3"},
    {"Person,Friend\nAnn,Bob\nBob,Cy\n", .expected = "Ann-Bob Bob-Cy"},
    {"Gorilla,Groomed\nann,bob\nbob,cy\n", .expected = "ann-bob bob-cy", .warning = "for a header"},
    {"Character A,Character B\nAnn,Bob\n", .expected = "Ann-Bob"},
    {"u v\n1 2\n", .expected = "1-2"},
    {"n1 n2\nn3 n4\nn4 n5\n", .expected = "n1-n2 n3-n4 n4-n5"},
    {"a b\nc d\nd e\n", .expected = "a-b c-d d-e"},
    {"hub 1\n1 2\n2 3\n", .expected = "1-2 1-hub 2-3"},
    {"from to\nto be\nbe from\n", .expected = "be-from be-to from-to"},
    {"heron,egret\nibis,crane\ncrane,stork\n", .expected = "crane-ibis crane-stork egret-heron",
     .warning = "may be a header"},
    {"heron,egret\nibis,crane\n", .expected = "crane-ibis", .options = {.header = "yes"}},
    {"source,target\na,b\n", .expected = "a-b source-target", .options = {.header = "no"}},
    {"source,target\na,b\nsource,target\nb,c\n", .expected = "a-b b-c"},
    {"source,target\n", .expected = "!header but no edges"},
    /* Titles */
    {"My friends,,\n,,\nsource,target,weight\na,b,2\n", .expected = "a-b:2",
     .warning = "title line"},
    {"Exported 3 May, 2024\nfrom,to\nann,bob\nbob,cy\n", .expected = "ann-bob bob-cy",
     .warning = "title line"},
    {"My friends\na;b\nb;c\n", .expected = "a-b b-c", .warning = "title line"},
    {"Links of the club\n1 2\n2 3\n", .expected = "1-2 2-3", .warning = "title line"},
    {"My network\nsource target\n1 2\n", .expected = "1-2", .warning = "title line"},
    {"3\n1 2\n2 3\n", .expected = "1-2 2-3", .warning = "title line"},
    {"4 5\n1 2\n2 3\n3 4\n1 3\n1 4\n", .expected = "1-2 1-3 1-4 2-3 3-4",
     .warning = "numbers of nodes and edges"},
    {"x y\nz w\na b\nb c\n", .expected = "a-b b-c", .options = {.skip = "2"}},
    {"0,1\n17,25\n25,31\n31,17\n", .expected = "17-25 17-31 25-31", .warning = "pandas' numbers"},
    {"0,1,2\n0,2,0.5\n1,2,4.0\n2,3,1.5\n", .expected = "0-2:0.5 1-2:4 2-3:1.5",
     .warning = "pandas' numbers"},
    {"0,1,2\n0,2,5\n1,2,4\n2,3,7\n", .expected = "0-1:2 0-2:5 1-2:4 2-3:7",
     .warning = "--header yes or no"},
    {"ann\tbo\t1.5?\nbo\tcy\t2\ncy\tann\t3\n", .expected = "!line 1: the weight '1.5?'"},
    {"\"V1\" \"V2\" \"V3\"\n\"1\" \"a\" \"b\" 1\n\"2\" \"b\" \"c\" 1\n\"3\" \"c\" \"d\" 1\n",
     .expected = "a-b b-c c-d"},
    {",,weight\na,b,2\nb,c,3\n", .expected = "a-b:2 b-c:3"},
    {",,0\n1,2,2\n1,3,3\n", .expected = "1-2:2 1-3:3", .warning = "columns 1 and 2 are the nodes"},
    {"level_0,level_1,0\na,b,2\nb,c,3\n", .expected = "a-b:2 b-c:3"},
    {"from to\n1 1 5\n2 2 5\n3 3 5\n4 4 1\n", .expected = "1-4 1-5 2-5 3-5"},
};

static void headers(void **state)
{
    (void)state;
    test_run_cases(headers_cases, KITH_COUNT(headers_cases), test_read_network);
    test_starve_cases(headers_cases, KITH_COUNT(headers_cases), test_read_network);
}

static const test_case columns_cases[] = {
    {"id,x1,who,whom\n1,9,a,b\n2,9,b,c\n", .expected = "a-b b-c",
     .options = {.source = "WHO", .target = "4"}},
    {"source,target\na,b\n",
     .expected = "!no column 'w'; --weight takes a number up to 2, or one of source, target",
     .options = {.weight = "w"}},
    {"0,a,b\n1,b,c\n", .expected = "a-b b-c", .warning = "columns 2 and 3 are the nodes"},
    {"person1,person2,from,to\nann,bob,1990,1995\n", .expected = "ann-bob"},
    {"a b {'weight': 2, 'c': 'x, y'}\nb c {}\nc d {'k': [1, 2], 'weight': np.float64(0.5)}\n",
     .expected = "a-b:2 b-c c-d:0.5"},
    {"1,2,{'layer': 'x'}\n2,3,{'layer': 'y', 'weight': 3}\n", .expected = "1-2@x 2-3:3@y"},
    {"Ann Lee Bo {}\nCy Roe Bo {}\n", .expected = "!line 1: has more than two names"},
    {"a b {}\nAnn Lee b {}\n", .expected = "!line 2: 'b' stands where"},
    {"1 2 1700000000\n2 3 1700000500\n", .expected = "1-2 2-3"},
    {"% sym positive\n% 2 3 3\n1 2 4 1700000000\n2 3 5 7\n", .expected = "1-2:4 2-3:5"},
    {"% bip unweighted\n1 1\n1 2\n", .expected = "c1-r1 c2-r1"},
    {"#BioGRID Interaction ID\tEntrez Gene Interactor A\tEntrez Gene Interactor B\tOfficial Symbol "
     "Interactor A\tOfficial Symbol Interactor "
     "B\tScore\n7\t-\t2\ta\tb\t-\n8\t-\t3\tc\td\t-\n9\t2\t3\tb\td\t40\n",
     .expected = "a-b b-d c-d"},
    {"source_type,source_name,target_type,target_name\nman,a,firm,b\nman,c,firm,b\n",
     .expected = "a-b b-c"},
    {"interaction,shared name\npp,IL2 (human) (pp) b\n", .expected = "IL2 (human)-b"},
    {"source,target,,\na,b,,\nb,c,,check this\n", .expected = "a-b b-c"},
    {"source,target,\na,b,\nLee, A,b,\n", .expected = "!line 3: has 3 cells"},
    {"source,target,weight\na,b,2\nb,c,3\nTotal,,5\n", .expected = "a-b:2 b-c:3"},
    {"0,0,1\n1,1,2\n2,2,0\n3,2,3\n", .expected = "0-1 0-2 1-2 2-3",
     .warning = "columns 2 and 3 are the nodes"},
    {"id,giver,taker,amount\n1,70,80,0.5\n2,80,90,2\n", .expected = "70-80:0.5 80-90:2",
     .warning = "columns 2 and 3 are the nodes"},
    {"1 2 7\n2 3 8\n3 4 9\n", .expected = "1-2:7 2-3:8 3-4:9"},
    {"1 2 3\n1 3 3\n1 4 2\n1 5 4\n1 6 2\n", .expected = "1-2:3 1-3:3 1-4:2 1-5:4 1-6:2"},
    {"Pollinator,Plant,Visits\nbee,rose,3\nfly,rose,2\n", .expected = "bee-rose:3 fly-rose:2"},
    {"a,b,c\nb,a,d\nc,d,a\nd,a,b\n", .expected = "a-b a-d c-d",
     .warning = "guessed that columns 1 and 2"},
    {"%bip unweighted\n1 1\n", .expected = "c1-r1"},
};

static void columns(void **state)
{
    (void)state;
    test_run_cases(columns_cases, KITH_COUNT(columns_cases), test_read_network);
    test_starve_cases(columns_cases, KITH_COUNT(columns_cases), test_read_network);
}

static const test_case weights_cases[] = {
    {"a b 2\nb a 3\nb c\n", .expected = "a-b:3 b-c"},
    {"a;b;1,5\nb;c;1.234,5\n", .expected = "a-b:1.5 b-c:1234.5"},
    {"a b 0,5\nb c 2,25\n", .expected = "a-b:0.5 b-c:2.25"},
    {"a;b;1,234\nb;c;2\n", .expected = "a-b:1.234 b-c:2", .warning = "--decimal"},
    {"a,b,\"1,234\"\nb,c,2\n", .expected = "a-b:1234 b-c:2", .warning = "--decimal"},
    {"a;b;1,234\nb;c;2\n", .expected = "a-b:1234 b-c:2", .options = {.decimal = "."}},
    {"a,b,50%\nb,c,1e-3\n", .expected = "a-b:0.5 b-c:0.001"},
    {"a b 0\nb c -1\nc d nan\nd e inf\ne f NA\nf g 4\ng h 8\n",
     .expected = "a-b:4 b-c:4 c-d:4 d-e:4 e-f:4 f-g:4 g-h:8",
     .warning = "not finite: 5, the first on line 1", .options = {.negative_weights = "keep"}},
    {"source,target,weight\na,b,\"<[1, 2, 7.5]; [2, Infinity, 3)>\"\n", .expected = "a-b:7.5"},
    {"a b 0\nb c 2\n", .expected = "a b-c:2", .options = {.min_weight = "0.1"}},
    {"a b 5\nb c 2\n", .expected = "a-b b-c", .options = {.weight = "none"}},
    {"a,b,1\nb,c,2\nc,d,l\n", .expected = "!line 3: the weight 'l' is not a number"},
};

static void weights(void **state)
{
    (void)state;
    test_run_cases(weights_cases, KITH_COUNT(weights_cases), test_read_network);
    test_starve_cases(weights_cases, KITH_COUNT(weights_cases), test_read_network);
}

static const test_case layers_cases[] = {
    {"source,target,layer\na,b,x\nb,a,y\nb,c,y\nb,c,\n", .expected = "a-b@x@y b-c@(none)@y"},
    {"a b x\nb c y\na c x\n", .expected = "a-b@x a-c@x b-c@y"},
    {"1 1 2 1\n1 2 3 1\n2 1 3 5\n", .expected = "1-2@1 1-3:5@2 2-3@1",
     .warning = "column 1 the layer"},
    {"1 a b 1\n1 b c 1\n2 a c 2\n", .expected = "a-b@1 a-c:2@2 b-c@1",
     .warning = "column 1 the layer"},
    {"work a b\nwork b c\nhome a c\n", .expected = "a-b@work a-c@home b-c@work",
     .warning = "column 1 the layer"},
    {"work 1 2 1\nwork 2 3 1\nhome 1 3 1\n", .expected = "1-2@work 1-3@home 2-3@work",
     .warning = "column 1 the layer"},
    {"1 10 20 1\n2 30 40 1\n", .expected = "10-20@1 30-40@2", .options = {.format = "multiplex"}},
    {"7 10 20 1\n9 30 40 1\n", .expected = "7-10:20 9-30:40", .warning = "--layer 1 reads"},
    {"# layer u v w\n7 1 2 3\n8 2 3 4\n", .expected = "1-2:3@7 2-3:4@8"},
    {"layerID nodeID nodeID weight\n1 5 6 2\n2 6 7 3\n", .expected = "5-6:2@1 6-7:3@2"},
    {"a 1 b 1 2\nb 1 c 1 2\nc 2 d 2 1\nd 2 a 2 1\n", .expected = "a-b:2@1 a-d@2 b-c:2@1 c-d@2",
     .warning = "column 2 the layer"},
    {"2001 1 2\n2001 2 3\n2002 3 1\n", .expected = "1-2@2001 1-3@2002 2-3@2001",
     .warning = "column 1 the layer"},
    {"1,2,4,1700000000\n2,3,5,1700000001\n", .expected = "1-2:4 2-3:5"},
    {"a pp b\nb pd c\n", .expected = "a-b@pp b-c@pd", .warning = "column 2 the layer"},
    {"source,target,type\na,b,x\nb,c,y\n", .expected = "a-b b-c", .options = {.layer = "none"}},
    {"a pp b\na pp c\na pp d\n", .expected = "a-b a-c a-d", .warning = "column 2 the layer"},
    {"900 1 2 x\n900 3 4 x\n920 2 5 x\n", .expected = "1-2@900 2-5@920 3-4@900",
     .warning = "column 1 the layer"},
};

static void layers(void **state)
{
    (void)state;
    test_run_cases(layers_cases, KITH_COUNT(layers_cases), test_read_network);
    test_starve_cases(layers_cases, KITH_COUNT(layers_cases), test_read_network);
}

static const test_case lists_cases[] = {
    {"a pp b c\nd\nb pd c\n", .expected = "a-b@pp a-c@pp b-c@pd d", .name = "x.sif"},
    {"a 1\tpp\tb, 2\n", .expected = "a 1-b, 2", .name = "x.sif"},
    {"a pp b\nb pp\nc pp a\n", .expected = "!line 2: 'b' has the relation", .name = "x.sif"},
    {"a pp b c\nb pd c\n", .expected = "a-b@pp a-c@pp b-c@pd", .warning = "--input-format sif"},
    {"source\tinteraction\ttarget\na\tpp\tb\nb\tpd\tc\n", .expected = "a-b@pp b-c@pd",
     .name = "x.sif"},
    {"#nx\n# GMT\n1 2 3 4\n2 3\n3\n4\n5\n", .expected = "1-2 1-3 1-4 2-3 5"},
    {"p;q\nq;r;s\nt\nu;p;v;w\n", .expected = "p-q p-u q-r q-s t u-v u-w",
     .warning = "--input-format adjlist"},
    {"a b c\n", .expected = "a-b a-c", .options = {.format = "adjlist"}},
    {"1 2 3 4\n2 3\n3\n4\n5\n", .expected = "1-2 1-3 1-4 2-3 5",
     .warning = "--input-format adjlist"},
    {"#nx\n# GMT Mon\n# \n0 1 2 3 4 5 6 7\n1\n2\n3\n4\n5\n6\n7\n",
     .expected = "0-1 0-2 0-3 0-4 0-5 0-6 0-7"},
    {"#nx\n# GMT Mon\n# \n0 1 2\n1 2\n2\n", .expected = "0-1 0-2 1-2"},
    {"#nx\n# GMT Mon\n# \nA x,B x,C x\nB x\nC x\n", .expected = "A x-B x A x-C x"},
    {"1: 2 3\n2: 1\n4:\n", .expected = "1-2 1-3 4"},
    {"a: b, c\nb: c\nc: d, e, a\n", .expected = "a-b a-c b-c c-d c-e"},
    {"Name,Friend 1,Friend 2,Friend 3\na,b,c,d\nb,a,c,e\n", .expected = "a-b a-c a-d b-c b-e"},
    {"a pp b\t\nb pp c\n", .expected = "a-b b-c", .name = "x.sif"},
};

static void lists(void **state)
{
    (void)state;
    test_run_cases(lists_cases, KITH_COUNT(lists_cases), test_read_network);
    test_starve_cases(lists_cases, KITH_COUNT(lists_cases), test_read_network);
}

static const test_case matrices_cases[] = {
    {",a,b,c\na,0,1,0\nb,1,0,2\nc,0,2,0\n", .expected = "a-b b-c:2"},
    {"name;a;b;c\nc;;0,5;\na;;1;\nb;NA;;\n", .expected = "a-b b-c:0.5"},
    {"\"a\" \"b\" \"c\"\n\"a\" 0 1 0\n\"b\" 1 0 1\n\"c\" 0 1 0\n", .expected = "a-b b-c"},
    {",0,1,2\n0,0,1,0\n1,1,0,0\n2,0,0,0\n", .expected = "0-1 2"},
    {"\"\",\"V1\",\"V2\",\"V3\"\n\"a\",0,1,0\n\"b\",1,0,1\n\"c\",0,1,0\n", .expected = "a-b b-c"},
    {",a,b,c\na\nb,1\nc,0,1\n", .expected = "a-b b-c"},
    {"a,b,c\n0,1,0\n1,0,1\n0,1,0\n", .expected = "a-b b-c", .warning = "since it is square"},
    {"0 1 0\n1 0 1\n0 1 0\n", .expected = "1-2 2-3", .warning = "since it is square"},
    {"0.0e+00 5.0e-01\n5.0e-01 0.0e+00\n", .expected = "1-2:0.5", .options = {.format = "matrix"}},
    {"1 2 1\n2 3 1\n1 3 2\n", .expected = "1-2 1-3:2 2-3"},
    {",a,b\na,FALSE,TRUE\nb,TRUE,FALSE\n", .expected = "a-b"},
    {",e1,e2,e3\nann,1,0,0\nbob,1,1,0\ncy,0,0,1\ndi,0,0,0\n",
     .expected = "ann-e1 bob-e1 bob-e2 cy-e3 di", .warning = "rows and columns are different"},
    {",a,b,c\na,0,1,0\nb,1,?,1\nc,0,1,0\n", .expected = "!line 3: the matrix entry '?'"},
    {",a,b,c\na,0,1,0\nb,1,0,1\nc,0,1,0\nsum,1,0,0\n", .expected = "a-b a-sum b-c",
     .warning = "heads no column"},
    {",A.B,X7,c.d\nA B,0,1,0\n7,1,0,1\nc d,0,1,0\n", .expected = "7-A B 7-c d"},
    {"a b\nb c\n", .expected = "!is not a matrix", .options = {.format = "matrix"}},
    /* R's unnamed matrix, whose row 1 is column V1 */
    {"\"\",\"V1\",\"V2\",\"V3\"\n\"1\",0,0.5,0\n\"2\",0.5,0,0.25\n\"3\",0,0.25,0\n",
     .expected = "1-2:0.5 2-3:0.25"},
    {",a,b,c\n0,0,1,0\n1,1,0,2\n2,0,2,0\n", .expected = "a-b b-c:2",
     .warning = "since it is square"},
    {",name,a,b,c\n0,a,0,1,0\n1,b,1,0,1\n2,c,0,1,0\n", .expected = "a-b b-c"},
    {"a,0,1,0\nb,1,0,1\nc,0,1,0\n", .expected = "a-b b-c", .warning = "since it is square"},
    {"c,b,a,name\n0,1,0,a\n1,0,1,b\n0,1,0,c\n", .expected = "a-b b-c"},
    {"70,50,90\n0,1,0\n1,0,1\n0,1,0\n", .expected = "50-70 50-90", .warning = "since it is square"},
    {",a,b,c,Total,note\na,0,1,0,1,ok\nb,1,0,1,2,ok\nc,0,1,0,1,\nTotal,1,2,1,4,\n",
     .expected = "a-b b-c"},
    {",a,b,Total\na,0,1,0\nb,1,0,1\nTotal,0,1,0\n", .expected = "Total-b a-b"},
    {"Who talks,to whom\n,a,b,c\na,0,1,0\nb,1,0,1\nc,0,1,0\n", .expected = "a-b b-c"},
    {"#,a,b,c\na,0,1,0\nb,1,0,1\nc,0,1,0\n", .expected = "a-b b-c"},
    {"a b c\na . 1 .\nb 1 . 1\nc . 1 .\n", .expected = "a-b b-c"},
    {"source,b,c,d\na,1,0,0\nb,0,1,1\nc,0,0,1\n", .expected = "a-b b-c b-d c-d",
     .warning = "rows and columns are different"},
    /* Its first row and column agree, and are no names. */
    {"0 7 2 9 4 3 8\n7 0 0 0 0 0 0\n2 0 0 0 0 0 0\n9 0 0 0 0 0 0\n4 0 0 0 0 0 0\n3 0 0 0 0 0 0\n8 "
     "0 0 0 0 0 0\n",
     .expected = "1-2:7 1-3:2 1-4:9 1-5:4 1-6:3 1-7:8"},
    /* Edge lists that are square by chance */
    {",0,1,2\n0,0,1,5\n1,1,2,6\n2,2,3,7\n", .expected = "0-1:5 1-2:6 2-3:7"},
    {"1 2 3\n2 3 1\n3 1 2\n", .expected = "1-2:3 1-3:2 2-3", .warning = "--source"},
};

static void matrices(void **state)
{
    (void)state;
    test_run_cases(matrices_cases, KITH_COUNT(matrices_cases), test_read_network);
    test_starve_cases(matrices_cases, KITH_COUNT(matrices_cases), test_read_network);
}

static const test_case foreign_files_cases[] = {
    {"graph G {\n a -- b\n}\n", .expected = "!is a Graphviz file"},
    {"c note\np edge 2 1\ne 1 2\n", .expected = "!is a DIMACS file"},
    {"<!DOCTYPE html>\n<html>", .expected = "!is a web page"},
    {"\320\317\021\340\241\261", .expected = "!old or password-protected Excel"},
    {"a b\n", .expected = "!--input-format takes", .options = {.format = "png"}},
    {"# note\ndigraph G {\n a -> b;\n}\n", .expected = "!is a Graphviz file"},
    {"(0, 1)\n(1, 2)\n", .expected = "!a list that Python printed"},
    {"(0,0) (0,1)\n(0,1) (1,1)\n", .expected = "(0,0)-(0,1) (0,1)-(1,1)",
     .options = {.separator = " "}},
    {"#nx\n# GMT Mon\n# \na 1\nb {}\nb 0\n", .expected = "!multiline adjacency list"},
    {"# a\nb 2\nc 3\n# b\nc 4\n# c\nd 5\n", .expected = "!is an LGL file"},
    {"# one\na b\n# two\nb c\n# three\nc d\n", .expected = "a-b b-c c-d"},
    {"1 a\n2 b\n#\n1 2\n", .expected = "!Trivial Graph Format", .name = "x.tgf"},
};

static void foreign_files(void **state)
{
    (void)state;
    test_run_cases(foreign_files_cases, KITH_COUNT(foreign_files_cases), test_read_network);
    test_starve_cases(foreign_files_cases, KITH_COUNT(foreign_files_cases), test_read_network);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(separators), cmocka_unit_test(quotes),        cmocka_unit_test(ids),
        cmocka_unit_test(comments),   cmocka_unit_test(headers),       cmocka_unit_test(columns),
        cmocka_unit_test(weights),    cmocka_unit_test(layers),        cmocka_unit_test(lists),
        cmocka_unit_test(matrices),   cmocka_unit_test(foreign_files),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
