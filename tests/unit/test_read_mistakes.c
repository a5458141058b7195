/* What programs and spreadsheets do to ids and weights, and files that can be read in two ways. */
#include "support/reading.h"

static const test_case missing_nodes_cases[] = {
    {"\"from\",\"to\"\n\"a\",\"b\"\n\"c\",NA\nNA,\"d\"\n\"NA\",\"a\"\n", .expected = "NA-a a-b c d",
     .warning = "such as 'NA' for a node: 2"},
    {"from,to\nann,bo\ncy,NA\ndi,NA\n", .expected = "ann-bo cy di",
     .warning = "such as 'NA' for a node: 2"},
    {"from,to\nann,bo\ncy,NA\ndi,NA\n", .expected = "NA-cy NA-di ann-bo",
     .options = {.missing = "none"}},
    {"from,to\nann,NA\nNA,bo\nbo,ann\n", .expected = "NA-ann NA-bo ann-bo",
     .warning = "give --missing 'NA'"},
    {"from,to\nann,NA\nNA,bo\nbo,ann\n", .expected = "ann-bo", .warning = "for a node: 2",
     .options = {.missing = "?,NA"}},
    {"from,to\nZA,NA\nBW,NA\nZA,MZ\n", .expected = "BW-NA MZ-ZA NA-ZA"},
    {"1 2\n2 NaN\nNaN 1\n3 -\n", .expected = "1-2 3", .warning = "for a node: 3"},
    {"1 2\n3 0\n4 -9\n", .expected = "1-2 3 4", .warning = "for a node: 2",
     .options = {.missing = "0,-9"}},
    {"source,target\na,b\n#REF!,c\nd,#N/A\n#N/A,#NV\n", .expected = "a-b c d",
     .warning = "for a node: 3"},
    {"a\tb\n#N/A\tc\n", .expected = "a-b c", .warning = "for a node: 1"},
    {"Name,Friend 1,Friend 2,Friend 3\nann,bo,N/A,N/A\nbo,ann,cy,N/A\n", .expected = "ann-bo bo-cy",
     .warning = "for a node: 3"},
    {"[{\"source\": \"a\", \"target\": \"b\"}, {\"source\": \"c\", \"target\": null}]",
     .expected = "a-b c", .warning = "such as 'null'"},
    /* Rows of units */
    {"source,target,length\n,,km\n1,2,5\n2,3,6\n", .expected = "1-2 2-3",
     .warning = "line 2: passed over this line"},
    {"source,target,weight\n(name),(name),(kg)\na,b,5\nb,c,6\n", .expected = "a-b:5 b-c:6",
     .warning = "holds units"},
    {"source,target,score\nperson,person,hours\na,b,5\nb,c,6\n", .expected = "a-b:5 b-c:6",
     .warning = "holds units"},
    {"source,target,weight\na,b,lots\nb,c,6\nc,a,6\n", .expected = "!line 2: the weight 'lots'"},
};

static void missing_nodes(void **state)
{
    (void)state;
    test_run_cases(missing_nodes_cases, KITH_COUNT(missing_nodes_cases), test_read_network);
    test_starve_cases(missing_nodes_cases, KITH_COUNT(missing_nodes_cases), test_read_network);
}

static const test_case changed_ids_cases[] = {
    {"u,v\n1,2.0\n2,3.0\n007,7.0\n4,\n,5.0\n", .expected = "1-2 2-3 4 5 7-007",
     .warning = "joined ids"},
    {"99999 1e+05\n1e+05 1200001\n1200001 1.2e+07\n",
     .expected = "99999-100000 100000-1200001 1200001-12000000", .warning = "joined ids"},
    {"1.0,2.0\n2.0,3.0\n", .expected = "1.0-2.0 2.0-3.0"},
    {"a,2.0\nb,2.5\n", .expected = "2.0-a 2.5-b", .options = {.format = "edges"}},
    {"u,v\n1.23457E+11,5\n5,6\n", .expected = "1.23457E+11-5 5-6", .warning = "has rounded: 1"},
    {"u,v\n1.23457e+06,5\n5,6\n", .expected = "1.23457e+06-5 5-6", .warning = "has rounded: 1"},
    {"1104320000000120000 1104320000000130000\n",
     .expected = "1104320000000120000-1104320000000130000", .warning = "has rounded: 2"},
    {"u,v\n2-Sep,TP53\nMar-01,TP53\nSEP-15,TP53\n",
     .expected = "2-Sep-TP53 Mar-01-TP53 SEP-15-TP53", .warning = "ids that are dates: 2"},
    {"u,v\n12,13\n１２,14\n", .expected = "12-13 14-１２",
     .warning = "'12' and '１２' are different"},
    {"u,v,weight\na,b,１．５\n", .expected = "a-b:1.5"},
    {"a \340", .expected = "a-à", .options = {.encoding = "cp1258"}},
    {"a b", .expected = "a-b", .options = {.encoding = "cp1258"}},
};

static void changed_ids(void **state)
{
    (void)state;
    test_run_cases(changed_ids_cases, KITH_COUNT(changed_ids_cases), test_read_network);
    test_starve_cases(changed_ids_cases, KITH_COUNT(changed_ids_cases), test_read_network);
}

static const test_case cut_names_cases[] = {
    {"(0, 0) (0, 1) {}\n(0, 1) ((1, 2), 3) {'weight': 2}\n",
     .expected = "((1, 2), 3)-(0, 1):2 (0, 0)-(0, 1)"},
    {"(0, 'a'),(1, 'b')\n(1, 'b'),x\n", .expected = "(0, 'a')-(1, 'b') (1, 'b')-x"},
    {"Fox, A|Ray, B\nRay, B|Lee, C\n", .expected = "Fox, A-Ray, B Lee, C-Ray, B"},
    {"Fox,A|Ray,B|2\nRay,B|Lee,C|3\n", .expected = "Fox,A-Ray,B:2 Lee,C-Ray,B:3"},
    {"a, b, x|y\nb, c, x|y\n", .expected = "a-b b-c"},
    {"101, lends to, 102\n103, owes, 104\n105, owes, 106\n",
     .expected = "101-102@lends to 103-104@owes 105-106@owes", .warning = "columns 1 and 3"},
    {"1\tlikes\t2\n2\tknows\t3\n3\tpays\t1\n", .expected = "1-2@likes 1-3@pays 2-3@knows",
     .warning = "columns 1 and 3"},
    {"1 rose 3\n2 rose 5\n2 iris 8\n", .expected = "1-rose:3 2-iris:8 2-rose:5"},
};

static void cut_names(void **state)
{
    (void)state;
    test_run_cases(cut_names_cases, KITH_COUNT(cut_names_cases), test_read_network);
    test_starve_cases(cut_names_cases, KITH_COUNT(cut_names_cases), test_read_network);
}

static const test_case doubtful_shapes_cases[] = {
    {"1 1 2\n1 2 3\n2 1 3\n", .expected = "1-2@1 1-3@2 2-3@1", .warning = "--layer"},
    {"1 4 5\n1 5 6\n2 4 6\n", .expected = "1-4:5 1-5:6 2-4:6", .warning = "--layer 1"},
    {"0,1,2\n1,3,4\n1,2,4\n3,4,1\n", .expected = "0-1:2 1-2:4 1-3:4 3-4", .warning = "--header"},
    {"1,5,6\n2,5,7\n3,5,8\n", .expected = "1-5:6 2-5:7 3-5:8", .warning = "--source and --target"},
    {"# source,target,weight\ngiver,taker,amount\na,b,2\nb,c,3\n", .expected = "a-b:2 b-c:3"},
    {"# from to\nPerson Friend\nann bo\nbo cy\n", .expected = "ann-bo bo-cy"},
};

static void doubtful_shapes(void **state)
{
    (void)state;
    test_run_cases(doubtful_shapes_cases, KITH_COUNT(doubtful_shapes_cases), test_read_network);
    test_starve_cases(doubtful_shapes_cases, KITH_COUNT(doubtful_shapes_cases), test_read_network);
}

static const test_case odd_weights_cases[] = {
    {"u,v,score\na,b,4\nb,c,#DIV/0!\nc,d,2\n", .expected = "a-b:4 b-c:2 c-d:2",
     .warning = "not a number or not finite: 1, on line 3"},
    {"u,v,score\na,b,4\nb,c,lots\nc,d,2\n", .expected = "a-b:4 b-c:2 c-d:2",
     .warning = "not finite: 1, on line 3"},
    {"u,v,score\na,b,4\nb,c,<0.01\n", .expected = "a-b:4 b-c:0.01", .warning = "are a bound"},
    {"giver,taker,amount\na,b,4\nb,c,#VALUE!\nc,a,2\n", .expected = "a-b:4 a-c:2 b-c:2",
     .warning = "not finite: 1"},
    {"graph [ edge [ source 1 target 2 score 3 ] edge [ source 2 target 3 score \"?\" ] ]",
     .expected = "1-2:3 2-3:3", .warning = "not finite: 1"},
    {"graph [ edge [ source 1 target 2 value \"friend\" ] ]", .expected = "1-2"},
    {"a b 0.5\nb c -0.7\nc d 0\n", .expected = "a-b:0.5 c d", .warning = "zero or negative: 2"},
    {"a b 0.5\nb c -0.7\nc d 0\n", .expected = "a-b:0.5 b-c:0.7 d", .warning = "are zero: 1",
     .options = {.negative_weights = "absolute"}},
    {"a b 0.5\nb c -0.7\n", .expected = "a b-c:0.7",
     .options = {.negative_weights = "absolute", .min_weight = "0.6"}},
    {"\"\",\"V1\",\"V2\",\"V3\"\n\"a\",0,1,-1\n\"b\",1,0,-1\n\"c\",-1,-1,0\n", .expected = "a-b c",
     .warning = "zero or negative: 4"},
    {"a b 1\n", .expected = "!--negative-weights takes", .options = {.negative_weights = "x"}},
    {"a b\nb a\na b\nb c\nc c\nc c\n", .expected = "a-b:3 b-c", .options = {.repeats = "sum"}},
    {"a b 0.5\nb a 2\n", .expected = "a-b:2.5", .options = {.repeats = "sum"}},
    {"a b\n", .expected = "!--repeats takes", .options = {.repeats = "x"}},
};

static void odd_weights(void **state)
{
    (void)state;
    test_run_cases(odd_weights_cases, KITH_COUNT(odd_weights_cases), test_read_network);
    test_starve_cases(odd_weights_cases, KITH_COUNT(odd_weights_cases), test_read_network);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(missing_nodes), cmocka_unit_test(changed_ids),
        cmocka_unit_test(cut_names),     cmocka_unit_test(doubtful_shapes),
        cmocka_unit_test(odd_weights),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
