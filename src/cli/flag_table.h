/* Every flag, one row each: FLAG(X, ...) makes KITH_FLAG_X. flags.h and flags.c each include this
 * with their own FLAG, so it has no guard. Two flags may share a name if no command takes both.
 * SETS names the member of kith_read_options that takes the flag's value. */

/* clang-format off */
FLAG(HELP, SWITCH("help"), .letter = 'h', .help = "Show this help")
FLAG(VERSION, SWITCH("version"), .help = "Show the version")
FLAG(SESSION, PATH("session"),
    .help = "The session file (default: NAME.kith under sessions/ or $KITH_SESSIONS)")
FLAG(NODES, PATH("nodes"), .help = "A table of node attributes, one row a node")
FLAG(TRUTH, PATH("truth"),
    .help = "Known communities to score against: a cover file or a node attribute")
FLAG(STRATEGY, TEXT("strategy", "NAME"), .choice = strategy_name,
    .help = "How questions are chosen (default ac-slpa)")
FLAG(DETECTOR, TEXT("detector", "NAME"), .choice = detector_name,
    .help = "The detector to use")
FLAG(ANNOTATOR, TEXT("annotator", "NAME"),
    .help = "Who is answering (default: the login name)")
FLAG(BUDGET, TEXT("budget", "N"),
    .help = "How many answers: a count, or a share of all pairs such as 1%")
FLAG(SEED, WHOLE("seed", 0, 0), .help = "The seed of all random choices (default 1)")
FLAG(THREADS, WHOLE("threads", 0, 1024),
    .help = "Threads to use (default 0, every core); results do not depend on it")
FLAG(QUANTITY, WHOLE("count", 1, 1e7), .help = "How many to list")
FLAG(JSON, SWITCH("json"), .help = "Print one JSON object a line")
FLAG(OUTPUT, PATH("output"), .letter = 'o', .help = "The file to write")
FLAG(EXPORT_FORMAT, TEXT("format", "NAME"),
    .help = "The format to write (default: by the file's extension)")
FLAG(BY_LABEL, SWITCH("by-label"), .help = "Write nodes by their labels in place of their ids")
FLAG(FIGURE_COMMUNITY, TEXT("community", "COMMUNITY"),
    .help = "Draw this community alone: a number or a name")
FLAG(FIGURE_SIZE, TEXT("size", "SIZE"),
    .help = "A figure's width or WIDTHxHEIGHT, in mm, cm, in, pt or px (default 180mm)")
FLAG(FIGURE_LABELS, TEXT("labels", "WHICH"),
    .help = "What a figure names: auto, none, communities, all, or a number of nodes")
FLAG(FIGURE_VIEW, TEXT("view", "NAME"),
    .help = "What a figure draws: nodes, communities, or auto to go by the network's size")
FLAG(FONT, TEXT("font", "FAMILY"), .help = "A figure's font (default Arial or one like it)")
FLAG(FONT_SIZE, TEXT("font-size", "POINTS"), .help = "The size of a figure's text (default 7)")
FLAG(DPI, TEXT("dpi", "N"), .help = "Pixels an inch in a PNG (default 300; 96 with a size in px)")
FLAG(NOISE, REAL("noise", "P", 0, 1),
    .help = "The chance that a simulated answer is wrong (default 0)")
FLAG(SET, TEXT("set", "KEY=VALUE"),
    .help = "Change a setting; may be repeated. 'kith detect --list' shows the detectors'")
FLAG(CONSTRAINTS, PATH("constraints"),
    .help = "Must-link and cannot-link pairs: a constraints file")
FLAG(GUIDELINE, TEXT("guideline", "TEXT"),
    .help = "What belonging together means here; shown beside the questions")
FLAG(BLIND, SWITCH("blind"), .help = "Hide the detectors' opinion while asking")
FLAG(AS_COVER, TEXT("as-cover", "NAME"),
    .help = "FILE is a cover from another tool: add it as a fixed row with this name")
FLAG(SKIP_UNKNOWN, SWITCH("skip-unknown"),
    .help = "Pass over answers on nodes that the network lacks")
FLAG(LIST, SWITCH("list"), .help = "List what there is to choose from")
FLAG(IGNORE_ANSWERS, SWITCH("ignore-answers"),
    .help = "Run as published, without the answers; they still count in the scores")

/* Statements, teams and evidence */
FLAG(ONLY, SWITCH("only"), .help = "The node is in no other community")
FLAG(NOT, SWITCH("not"), .help = "The node is not in these communities")
FLAG(NONE, SWITCH("none"), .help = "The node is in no community at all")
FLAG(SKIP_NODE, SWITCH("skip"), .help = "You cannot say; do not ask about this node again")
FLAG(NEW, SWITCH("new"), .help = "Make a new community, even if its name is close to another's")
FLAG(NOTE, TEXT("note", "TEXT"), .help = "A remark to keep with the statement")
FLAG(KNOWN_COMMUNITIES, SWITCH("communities"),
    .help = "FILE is a cover file or a node column: state its communities")
FLAG(LOCK, SWITCH("lock"), .help = "Those communities are complete: lock them")
FLAG(IMPLIED, SWITCH("implied"),
    .help = "With constraints: add the pairs that statements about communities imply")
FLAG(FOCUS, TEXT("focus", "COMMUNITY"),
    .help = "Ask only about this community, or around this node")
FLAG(AUDIT, WHOLE("audit", 1, 1e9), .help = "End with an audit of this many nodes")
FLAG(AMONG, TEXT("among", "A,B,C"), .help = "The annotators, who get a session each")
FLAG(COMMON_SHARE, REAL("overlap", "SHARE", 0, 1),
    .help = "The share of questions that all of them get (default 0.1)")
FLAG(FOLDER, .name = "output", .letter = 'o', .value = "FOLDER", .kind = KITH_TAKES_FILE,
    .help = "The folder to write into")
FLAG(USE, TEXT("use", "COLUMN,..."),
    .help = "The node columns that count as evidence; or none, or all (the default)")
FLAG(IGNORE, TEXT("ignore", "COLUMN,..."), .help = "Node columns that do not count as evidence")
FLAG(COLUMN_TYPE, TEXT("column-type", "COLUMN=TYPE"),
    .help = "Overrule a column's guessed type; may be repeated. TYPE is category, list, number, "
            "date, text, vector or identifier")

/* generate */
FLAG(NODE_COUNT, WHOLE("nodes", 2, 2e9),
    .help = "How many nodes (default: lfr 1000, gn 128, caveman 512)")
FLAG(DEGREE, REAL("degree", "K", 1, 1e9),
    .help = "The mean degree (default: lfr 20, gn 16)")
FLAG(MAX_DEGREE, WHOLE("max-degree", 1, 2e9),
    .help = "The largest degree (lfr; default 2.5 times the mean)")
FLAG(MIXING, REAL("mixing", "SHARE", 0, 1), .alias = "mu",
    .help = "The share of links between communities (default 0.3); also --mu")
FLAG(COMMUNITIES, WHOLE("communities", 1, 1e9),
    .help = "How many communities (default: gn 4, caveman 16)")
FLAG(MIN_SIZE, WHOLE("min-size", 1, 2e9),
    .help = "The smallest community (default: lfr the mean degree, caveman 3)")
FLAG(MAX_SIZE, WHOLE("max-size", 1, 2e9),
    .help = "The largest community (lfr; default twice the largest degree or smallest size)")
FLAG(OVERLAP, REAL("overlap", "SHARE", 0, 1),
    .help = "The share of nodes in several communities (lfr; default 0)")
FLAG(MEMBERSHIPS, WHOLE("memberships", 2, 1000),
    .help = "How many each of those is in (lfr; default 2)")
FLAG(DEGREE_EXPONENT, REAL("degree-exponent", "X", 0, 10),
    .help = "The power law of degrees (lfr; default 2)")
FLAG(SIZE_EXPONENT, REAL("size-exponent", "X", 0, 10),
    .help = "The power law of community sizes (lfr; default 1)")
FLAG(TRUTH_OUTPUT, PATH("truth"), .help = "Write the planted communities here")

/* build and suggest */
FLAG(SIMILARITY, .name = "similarity", .value = "[NAME=]FILE", .kind = KITH_TAKES_FILE,
    .help = "A ready list of two items and their similarity, as a layer; may be repeated")
FLAG(MEASURE, TEXT("measure", "[NAME=]M"), .choice = measure_name,
    .help = "How items are compared (default jaccard)")
FLAG(THRESHOLD, TEXT("threshold", "[NAME=]T"),
    .help = "The least similarity that makes a link (default 0.8)")
FLAG(PREDICT, SWITCH("predict"), .help = "First add the likely missing rows to tables")
FLAG(PREDICT_THRESHOLD, REAL("predict-threshold", "T", 0, 1),
    .help = "The least score of a predicted row (default 0.7); implies --predict")
FLAG(KEEP_LAYERS, SWITCH("keep-layers"),
    .help = "Write a layer column, instead of averaging the layers")
FLAG(LIST_SEPARATOR, TEXT("list-separator", "CHAR"),
    .help = "What stands between several values in a cell, or none (default: guessed)")
FLAG(LEVEL, WHOLE("level", 1, 100),
    .help = "Cut each class to this level of its hierarchy, such as 1 to 5 of an ATC code")
FLAG(CLASS, TEXT("class", "COLUMN"),
    .help = "The node attribute that holds classes; ';' or '|' separates several")

/* How files are read. KITH_READ_FLAGS in flags.h lists these. */
FLAG(FORMAT, TEXT("input-format", "NAME"), SETS(format), .alias = "format",
    .help = "The format of the graph file; table reads a row as an item")
FLAG(ENCODING, TEXT("encoding", "NAME"), SETS(encoding),
    .help = "Its text encoding, such as utf-8, utf-16 or windows-1252")
FLAG(SEPARATOR, TEXT("separator", "CHAR"), SETS(separator),
    .help = "What stands between its columns")
FLAG(HEADER, TEXT("header", "WORD"), SETS(header), .choice = yes_or_no,
    .help = "Whether its first row names the columns")
FLAG(SOURCE, TEXT("source", "COLUMN"), SETS(source),
    .help = "The column of an edge's first node, by name or number")
FLAG(TARGET, TEXT("target", "COLUMN"), SETS(target),
    .help = "The column of its second node")
FLAG(WEIGHT, TEXT("weight", "COLUMN"), SETS(weight),
    .help = "The column of weights, or none")
FLAG(LAYER, TEXT("layer", "COLUMN"), SETS(layer),
    .help = "The column of layers, or none")
FLAG(SHEET, TEXT("sheet", "NAME"), SETS(sheet),
    .help = "The sheet of a workbook")
FLAG(NODES_SHEET, TEXT("nodes-sheet", "NAME"), SETS(nodes_sheet),
    .help = "The node table's sheet")
FLAG(ID_COLUMN, TEXT("id-column", "COLUMN"), SETS(id_column),
    .help = "The node table's column of ids")
FLAG(LABEL_COLUMN, TEXT("label-column", "COLUMN"), SETS(label_column),
    .help = "The node table's column of names to show")
FLAG(COMMENT, TEXT("comment", "CHARS"), SETS(comment),
    .help = "The characters that start a comment line, or none")
FLAG(QUOTE, TEXT("quote", "CHAR"), SETS(quote),
    .help = "What encloses a cell, or none")
FLAG(DECIMAL, TEXT("decimal", "CHAR"), SETS(decimal),
    .help = "The decimal mark: a point or a comma")
FLAG(SKIP, WHOLE("skip", 0, 0), SETS(skip),
    .help = "How many lines stand above the table")
FLAG(MIN_WEIGHT, TEXT("min-weight", "W"), SETS(min_weight),
    .help = "Drop the edges lighter than this")
FLAG(NEGATIVE_WEIGHTS, TEXT("negative-weights", "RULE"), SETS(negative_weights),
    .choice = negative_rule,
    .help = "Whether they make no link, count by their size, or stay as the lightest edges")
FLAG(REPEATS, TEXT("repeats", "RULE"), SETS(repeats), .choice = repeat_rule,
    .help = "The weight of an edge that is listed several times")
FLAG(MISSING, TEXT("missing", "IDS"), SETS(missing),
    .help = "The ids that stand for no node, such as NA, with commas between; or none")
FLAG(COVER_FORMAT, TEXT("cover-format", "NAME"), SETS(cover_format), .choice = cover_format,
    .help = "How a cover or truth is laid out")
/* clang-format on */
