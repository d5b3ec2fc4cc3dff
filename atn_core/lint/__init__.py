"""The rules that atn-check and the editor apply, and the analyses that they share."""
