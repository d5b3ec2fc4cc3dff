from atn_core.base.graph_search import components, postorder, reach, shortest_path

GRAPH = {1: [2, 4], 2: [3], 3: [2, 5], 4: [5], 5: []}


def test_reach_goes_nearest_first_and_stops_at_what_is_seen():
    assert reach([1], GRAPH.get) == [1, 2, 4, 3, 5]
    assert reach([1], GRAPH.get, {2}) == [1, 4, 5]


def test_postorder_tells_a_cycle_from_two_ways_to_one_node():
    assert postorder(GRAPH) == ([5, 3, 2, 4, 1], {2})


def test_components():
    numbers = components(GRAPH)
    assert numbers[2] == numbers[3]
    assert len(set(numbers.values())) == 4


def test_shortest_path():
    assert shortest_path(1, 5, GRAPH) == [1, 4, 5]
