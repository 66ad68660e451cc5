"""Where each campaign starts: valid inputs, and the words that mutations may insert."""

import json

_PROBLEM = (
    '{"norm":[[1,0],[0,1.5],[-1,"-1/3"]],"norms":{"a":"polygon:5"},"facilities":[{"name":"b",'
    '"demands":[[2,5e-1],[3,7.00000000000000001,2,"a"]]},{"demands":[[1,1]]}],"links":[[0,1,4]]}'
)
_LIMITED = (
    '{"norm":"lp:3/2","objective":[2,1],"facilities":[{"demands":[[2,5]],"region":[[0,0],[9,0],'
    '[0,9]]},{"demands":[],"within":[[1,6,4]]}],"limits":[[0,1,8]],"forbidden":[[[5,3],[7,3],[7,5]]]}'
)
_GEOJSON = (
    '{"type":"FeatureCollection","features":[{"type":"Feature","properties":{"t":1,"pop":2},'
    '"geometry":{"type":"Point","coordinates":[1.5,2]}}]}'
)
_CVRPLIB = "DIMENSION: 2\nNODE_COORD_SECTION\n1 2 3\n2 4 5\nDEMAND_SECTION\n1 0\n2 3\nEOF\n"


def _certificate(second: str, link_flow: str, objective: str) -> str:
    """Two facilities on the x axis under l1, at demands that outweigh the link between them."""
    half = {"0": "0", "-1": "1/2"}[link_flow]
    document = {
        "format": "exactloc-certificate/1",
        "problem": {
            "norm": [["1", "0"], ["0", "1"], ["-1", "0"], ["0", "-1"]],
            "facilities": [{"demands": [["0", "0", "2"]]}, {"demands": [[second, "0", "2"]]}],
            "links": [[0, 1, "1"]],
        },
        "objective": objective,
        "locations": [["0", "0"], [second, "0"]],
        "demand_flows": [[[half, "0"]], [["-" + half, "0"]]],
        "link_flows": [[link_flow, "0"]],
    }
    return json.dumps(document, separators=(",", ":"))


_DIAMOND = '"norm":[["1","0"],["0","1"],["-1","0"],["0","-1"]]'
# Of format 2: ranked bounds under l2, a tree, infeasibility, a path, and regions.
_GENERAL = [
    '"lower_bound":"5","upper_bound":"6","locations":[["3","4"]],"problem":{"norm":"l2",'
    '"facilities":[{"demands":[["0","0","1"],["6","8","1"]]}],"links":[],"objective":"max"},'
    '"root_denominator":"1","tree":[{"flow":0,"limits":[],"sides":[]}],"flows":[{'
    '"denominator":"10","forces":[["3","4"],["-3","-4"]],"multipliers":["1/2","1/2"]}]',
    '"lower_bound":"1","upper_bound":"1","locations":[["1","0"]],"problem":{' + _DIAMOND + ","
    '"facilities":[{"demands":[["0","0","1"]]}],"links":[],"forbidden":[[["-1","-1"],["2","-1"],'
    '["-1","2"]]]},"root_denominator":"1","tree":[{"facility":0,"obstacle":0},{"flow":1,'
    '"limits":[],"sides":["1/3"]},{"flow":0,"limits":[],"sides":["1/3"]},{"flow":2,"limits":[],'
    '"sides":["1/3"]}],"flows":[{"denominator":"2","forces":[["2","2"]]},{"denominator":"2",'
    '"forces":[["0","-2"]]},{"denominator":"2","forces":[["-2","0"]]}]',
    '"infeasible":true,"problem":{"norm":"lp:3","facilities":[{"demands":[],"region":[["0","0"]],'
    '"within":[["3","0","1"]]}],"links":[]},"root_denominator":"1","tree":[{"flow":null,'
    '"limits":[["-1","0","1"]],"sides":[]}]',
    '"problem":{' + _DIAMOND + ',"facilities":[{"demands":[["0","0","2"]]},{"demands":'
    '[["4","0","3"]]}],"links":[[0,1,"1"]]},"path":{"pieces":[{"from":"0","demand_cost":"0",'
    '"link_cost":"4","moves":[[1,"4","0"]]},{"from":"2","demand_cost":"8","link_cost":"0",'
    '"moves":[[0,"4","0"]]}],"to":null,"proofs":[{"forces":[[0,"0","0","1","0"],'
    '[1,"0","0","-1","0"],[2,"0","0","-1","0"]],"limits":[]},{"forces":[[0,"2","0","0","0"],'
    '[1,"-2","0","0","0"],[2,"-2","0","0","0"]],"limits":[]},{"forces":[],"limits":[]}]}',
    '"lower_bound":"0","upper_bound":"0","locations":[["3","5"]],"problem":{' + _DIAMOND + ","
    '"facilities":[{"demands":[["3","5","1"]]}],"links":[]},"root_denominator":"1","tree":[{'
    '"flow":0,"limits":[],"sides":[]}],"flows":[{"denominator":"1","forces":[["0","0"]]}],'
    '"optimal_set":{"regions":[[["3","5"]]],"steps":[],"sides":[[[],[["term",0,"1","0"]],'
    '[["term",0,"0","1"]],[["term",0,"-1","0"]],[["term",0,"0","-1"]]]],"blocks":[]}',
]

# The first character of a table or a problem picks the options that it is read with.
SEEDS = {
    "number": [
        "0",
        "-12.50",
        "+.5e-3",
        "1/3",
        "1,234.5",
        "(2)",
        "−7",
        "1 200",
        "9e99",
        "0.25 -0.50",
    ],
    "table": [
        '0Title\nname,lon,lat,weight\n,m,m,kg\n"a\nb",1,2,3\nc,4,"1,000.5",6\nTotal,5,1002.5,9\n',
        "0# x y\n1 2\n% note\n3 4 # note\n",
        "0sep=;\nx;y\n1.234;2.000,5\n\n",
        "1time;x;y\n2026-03-01T08:00:00.5+01:00;1;2\n2026-03-02 09:00Z;3;4\n",
        "1date,x,y\n13/04/2026,1,2\n1 Mar 26,3,4\n",
        "1period|x|y\n2026-W10|1|2\n2026-W11|3|4\n",
        "2780\t1.0\t8.46\t3.59\n790\t1.0\t9.57\t3.79\n",
        "31,5 2 1.200\n3 4 5\n",
        "41,2,3\n,5,6\n#a,8,9\n",
        "5id,t,x,y,w\n#1,03/04/2026 1:00 pm,1,2,\nsum,3/5/26,3,4,5\n",
        '6t x y\n"a b" 1 2\nc 3 4\n',
        "7a,b,c\n1,2,3\n",
        '8group,name,x,y\nN,a,1,2\nS,"b,3,4\nN,c,5,6\n',
        "9title\nNew York 1 2\nOslo 3 4\n",
        ":d;t;a;b\n'2026-03-01';06:00-12:00;1;2\n2026-03-01;23:00-02:00;3;4\n",
        ";3 2\n1 10 10 1\n2 14 11 2 7\n3 19 17 2\n",
        '0"x" "y"\n"1" 10 10\n"2" 14 11\n',
        "0CUST NO.  XCOORD.  YCOORD.  DUE DATE\n0 1 2 3\n",
        "0name,wkt\nA,POINT (3 4)\nB,SRID=0;POINT Z (5 9 1)\n",
        "1year,x/m,y/m\n2022/23,0,0\n1.10,1,1\n",
        '0[{"lon":1,"lat":2.5},{"lon":4,"lat":6,"id":"a"}]',
        '0{"x":[1,2],"y":[3,4]}',
        '0{"x":1,"y":2}\n{"x":3,"y":4}\n',
        "0" + _CVRPLIB,
    ],
    "packed": ["x,y\n1,2\n", _PROBLEM, "[[1,2],[3,4]]"],
    "problem": ["0" + _PROBLEM, "2" + _PROBLEM, "0" + _LIMITED, "2" + _GEOJSON, "1" + _CVRPLIB],
    "certificate": [
        _certificate("3", "-1", "3"),
        _certificate("0", "0", "0"),
        *('{"format":"exactloc-certificate/2",' + keys + "}" for keys in _GENERAL),
    ],
}

WORDS = (
    *("\n", "\r\n", "\ufeff", "```", "sep=", "e9999", "1,234", "NaN", "#N/A", "Total", "−", "²"),
    *("weight", "step", "lat", "2026", "12:30", "Q1", "days", "March", "EOF", "_SECTION"),
    *("null", "true", "[]", "{}", '""', '"0"', "/3", "\\u0000", "\\ud800", '"name":"a",'),
    *(
        '"norms":{},',
        '"links":[],',
        '"format":',
        '"crs":',
        "POINT (",
        "MultiPoint",
        '["0","0","0"],',
    ),
)
