"""How arcs read the input, as far as analyses must know. `engine/buffer.py` has the workings."""

from typing import NamedTuple


class InputPolicy(NamedTuple):
    #: Arcs put roots, popped values and held items in front of the input, for a move to consume.
    rewrites: bool = False
    #: The value of an arc's last action names the next state, so no action ends an arc early.
    goes_by_value: bool = False
    #: A list may be flattened as it is stored, which keeps neither its head nor its truth.
    flattens: bool = False
    #: An arc that descends has arrived, for a choice among arcs, whatever the lower level does.
    arrives_on_descent: bool = False


#: Arcs move along the sentence as it stands.
SENTENCE = InputPolicy()
#: Shapiro's input buffer (section 4 of his paper), as SNePS runs it.
BUFFER = InputPolicy(rewrites=True, goes_by_value=True, flattens=True, arrives_on_descent=True)
