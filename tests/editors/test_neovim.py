"""The plugin in real headless Neovim, with the real server."""

import re
import shutil

import pytest

from atn_core.frontends.lisp_atn.arc_types import ALL_ARC_NAMES
from tests.editors.neovim_program import PLUGIN
from tests.support import BIN

# Characters of two and four bytes stand before the places that matter.
GRAMMAR = """\
;>> the café opened
;>> the opened
;>> the café opened
;=> (S WRONG)
(defatn sentence
  (s (wrd (é 𝄞) t (to s/ned)) (push np/ t (setr subject *) (to s/np)))
  (s/np (wrd (é 𝄞) t (to s/np)) (cat v t (setr verb *) (to s/end)))
  (s/end (pop (buildq (s + (v +)) subject verb) t)))
(defatn np
  (np/ (cat det t (to np/det)))
  (np/det (cat n t (setr noun *) (to np/end)) (cat n t (setr noun 'other) (to np/end)))
  (np/end (pop (buildq (np +) noun) t)))
"""
LEXICON = "(the det *)\n(café n -s)\n(open v s-ed)\n"


@pytest.fixture
def folder(tmp_path):
    folder = tmp_path / "mes règles"
    folder.mkdir()
    (folder / "demo.atn").write_text(GRAMMAR, "utf-8")
    (folder / "demo.dic").write_text(LEXICON, "utf-8")
    return folder


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_diagnostics_go_to_state_hover_parse_and_jump(nvim, encoding):
    seen = nvim(
        """
        open("demo.atn")
        seen.encoding = vim.lsp.get_clients()[1].offset_encoding
        local found = wait("a diagnostic", function()
          return vim.diagnostic.get(0, { severity = "ERROR" })[1]
        end)
        seen.message = found.message
        seen.marked = vim.fn.getline(found.lnum + 1):sub(found.col + 1, found.end_col)

        go("np/ t")
        press("<C-]>")
        seen.definition = under_cursor()

        go("cat v")
        press("K")
        seen.hover = floating_text()

        press("gg")
        vim.cmd("AtnParse the café opened")
        seen.panel = panel_with("Trace")
        go("setting register VERB")
        press("K")
        seen.step = floating_text()
        press("<CR>")
        seen.jump = { vim.fn.expand("%:t"), under_cursor() }
        """,
        init=f"""vim.lsp.config("atn", {{
          capabilities = {{ general = {{ positionEncodings = {{ "{encoding}" }} }} }}
        }})""",
    )
    assert seen["encoding"] == encoding
    assert seen["marked"] == "s/ned"
    assert "s/end" in seen["message"].lower()
    assert seen["definition"].startswith("np/ (cat det")
    assert "go to S/END" in seen["hover"].replace("`", "")
    assert seen["panel"].startswith("the café opened\nparsed, from S\n")
    assert "S\n├─ NP CAFÉ\n└─ V OPEN\n" in seen["panel"]
    assert "\npushing to state NP/\n  in state NP/\n" in seen["panel"]
    assert re.search(r"^SUBJECT +\(NP CAFÉ\)$", seen["step"], re.MULTILINE)
    assert seen["jump"][0] == "demo.atn"
    assert seen["jump"][1].startswith("(cat v t")


def test_the_keys_of_the_panel_on_an_unsaved_buffer(nvim):
    seen = nvim("""
        open("demo.atn")
        go("(cat det")
        vim.cmd("AtnParse the café opened")
        seen.from_network = panel_with("rejected")
        press("s")
        panel_with("parsed")
        press("a")
        seen.all = panel_with("2 parses")
        go("NP OTHER")
        press("p")
        seen.path = panel_with("Path to parse 2"):match("Path to parse 2.*")

        vim.cmd("wincmd p | %s/'other/'edited/ | wincmd p")
        press("r")
        panel_with("NP EDITED")
        vim.cmd("AtnParse the zebra opened")
        seen.rejection = panel_with("rejected")
        vim.cmd("wincmd p | $s/)$// | wincmd p")
        press("r")
        panel_with("missing )")
        go("missing )")
        press("<CR>")
        seen.fault_line = vim.fn.line(".")
        vim.cmd("wincmd p")
        press("q")
        seen.windows = #vim.api.nvim_list_wins()
    """)
    assert "rejected, from NP/" in seen["from_network"]
    assert "it parses from S, the grammar's start: press s" in seen["from_network"]
    assert "Parse 1\nS\n├─ NP CAFÉ" in seen["all"]
    assert "NOUN to OTHER" in seen["path"]
    assert "NOUN to CAFÉ" not in seen["path"]
    assert re.search(r"Explanation\n.*zebra", seen["rejection"], re.IGNORECASE | re.DOTALL)
    assert seen["fault_line"] == GRAMMAR.count("\n")
    assert seen["windows"] == 1


def test_code_lenses_and_asking_for_a_sentence(nvim):
    seen = nvim("""
        open("demo.atn")
        run_lens("Parse")
        seen.example = panel_with("Trace")
        press("q")

        vim.ui.input = function(how, answer)
          seen.prompt = how.prompt
          answer("the cafés")
        end
        go("(np/ (cat")
        run_lens("Parse sentence here")
        seen.network = panel_with("the cafés")
        press("q")

        go("(np/end (pop")
        run_lens("2 references")
        seen.references = vim.tbl_map(function(item)
          return item.text:sub(item.col, item.end_col - 1)
        end, vim.fn.getqflist())
    """)
    assert seen["example"].startswith("the café opened\nparsed, from S\n")
    assert seen["prompt"] == "Sentence, from NP/: "
    assert "Parse\nNP CAFÉ\n" in seen["network"]
    assert seen["references"] == ["np/end", "np/end"]


def test_a_long_trace_comes_in_pages(nvim, folder):
    (folder / "long.hgsl").write_text("NET-DEF #START * { #A }\nNET-DEF #A { !é / !a }\n", "utf-8")
    seen = nvim("""
        open("long.hgsl")
        vim.cmd("AtnParse " .. ("a "):rep(600))
        seen.first = panel_with("more steps"):match("Trace.*")
        press("G<CR>")
        wait("the last page", function() return not text():find("more steps") end)
        seen.whole = text():match("Trace.*")
        vim.fn.cursor(vim.fn.line("$"), 1)
        vim.fn.search("matching", "b")
        press("<CR>")
        seen.jump = under_cursor()
    """)
    title, *steps = seen["whole"].splitlines()
    assert title == f"Trace, {len(steps):,} steps"
    more = f"… {len(steps) - 2000:,} more steps; Enter loads the next page"
    assert seen["first"].splitlines() == [title, *steps[:2000], more]
    assert seen["jump"] == "!a }"


def test_failing_examples_go_to_the_quickfix_list(nvim):
    seen = nvim("""
        open("demo.atn")
        local function test(command)
          notes = {}
          vim.cmd(command)
          local summary = wait("the summary", function() return notes[1] end)
          return { summary, vim.tbl_map(function(item)
            return { item.lnum, item.text }
          end, vim.fn.getqflist()) }
        end
        seen.all = test("AtnTest")
        seen.first = test("1AtnTest")
        seen.windows = #vim.api.nvim_list_wins()
    """)
    summary, items = seen["all"]
    assert summary == "atn: 1 passed, 2 failed"
    assert [line for line, _ in items] == [2, 3, 0, 0]
    assert items[0][1].startswith("the opened: ")
    assert [text for _, text in items[2:]] == [
        "expected (S WRONG)",
        "but got  (S (NP CAFÉ) (V OPEN))",
    ]
    assert seen["first"] == ["atn: 1 passed, 0 failed", []]
    assert seen["windows"] == 1


CHECK_HEALTH = 'vim.cmd("checkhealth atn"); seen.health = text()'


def test_checkhealth_finds_the_server_in_the_plugins_repository(nvim, tmp_path):
    clone = tmp_path / "clone"
    shutil.copytree(PLUGIN, clone / "neovim")
    (clone / ".venv").symlink_to(BIN.parent)
    script = f'open("demo.atn"); {CHECK_HEALTH}'
    health = nvim(script, plugin=clone / "neovim", path=tmp_path)["health"]
    assert re.search(r"OK atn-ls.* \d+\.\d+.*clone", health)
    assert "attached to 1 buffer" in health
    assert not re.search("ERROR|WARNING", health)


def test_a_missing_server_is_explained(nvim, tmp_path):
    shutil.copytree(PLUGIN, tmp_path / "clone" / "neovim")
    script = f"""
        vim.cmd("AtnParse a")
        vim.cmd("edit demo.atn")
        wait("a word on opening", function() return notes[2] end)
        vim.cmd("AtnTest")
        seen.notes = notes
        {CHECK_HEALTH}
    """
    seen = nvim(script, plugin=tmp_path / "clone" / "neovim", path=tmp_path)
    assert "not a grammar" in seen["notes"][0]
    assert seen["notes"][1] == "atn: atn-ls was not found; see :checkhealth atn"
    assert "not running" in seen["notes"][2]
    assert "ERROR `atn-ls` was not found" in seen["health"]
    assert "make install" in seen["health"]


def test_a_plugin_manager_may_load_it_after_the_file(nvim, tmp_path):
    script = f"""
        vim.cmd.edit("demo.atn")
        vim.opt.rtp:append([[{PLUGIN}]])
        require("atn").setup()
        vim.cmd("AtnParse the café opened")
        seen.panel = panel_with("Trace")
        seen.syntax = vim.fn.getbufvar("demo.atn", "current_syntax")
    """
    seen = nvim(script, plugin=tmp_path)
    assert "parsed" in seen["panel"]
    assert seen["syntax"] == "atn"


NO_SERVER = "vim.g.atn_language_server = false"


def test_file_types(nvim, folder):
    files = {
        "a.atn": ("", "atn"),
        "A.HGSL": ("", "hgsl"),
        "words.dic": ("\n; words\n(a det *)", "atn-lexicon"),
        "lunar.dic": ("[ROCK N -S]", "atn-lexicon"),
        "words.lex": ('("a" ((ctgy . det)))', "atn-lexicon"),
        "demo.lex": ("", "atn-lexicon"),
        "en_GB.dic": ("2\ncolour/S\ntyre/S", ""),
        "scanner.lex": ("%{\n#include <stdio.h>\n%}", "lex"),
        "empty.lex": ("", "lex"),
        "grammar.lisp": (";; atn: dialect=gatn", "atn"),
        "nodes.lisp": ("\n" * 300 + "(defnode s ; start\n  (up `(s)))", "atn"),
        "questions.lisp": ("(defnode 'a \"Is it?\" 'b 'c)\n#| (defnode s (up 1)) |#", "lisp"),
        "program.lisp": ("(defun f ())", "lisp"),
    }
    for name, (text, _) in files.items():
        (folder / name).write_text(text, "utf-8")
    script = "".join(f'vim.cmd.edit("{n}"); seen["{n}"] = vim.bo.filetype\n' for n in files)
    assert nvim(script, NO_SERVER) == {name: kind for name, (_, kind) in files.items()}


def test_syntax(nvim, folder):
    files = {
        "a.atn": (
            ';>> *no way\n(s (wrd (/; |a;b| "c;") $reg (to np/det))) ; why\n#| (cat |#',
            {"no": "Example", "wrd": "Arc", "/;": "Escaped", "b|": "Escaped", "c;": "String"}
            | {"$reg": "Register", "det": "StateName", "why": "Comment", "cat": "BlockComment"},
        ),
        "a.hgsl": (
            "NET-DEF #A { !; NOUN-{ !} #B } < > (f x) 2 > VERB } ; why",
            {"NET": "Keyword", ";": "Literal", "NOUN": "Category", "-{": "Operator"}
            | {"} #": "Literal", "#B": "Network", "2": "Number", "VERB": "Category"},
        ),
        "a.dic": ("(pump n -s)", {"pump": "Headword", "-s": "Paradigm"}),
        "arcs.atn": (
            " ".join(f"({name} x)" for name in ALL_ARC_NAMES),
            {f"{name} ": "Arc" for name in ALL_ARC_NAMES},
        ),
    }
    script = """
        local function group(target)
          go(target)
          local name = vim.fn.synIDattr(vim.fn.synID(vim.fn.line("."), vim.fn.col("."), 1), "name")
          return (name:gsub("^%l+", ""))
        end
    """
    for name, (text, groups) in files.items():
        (folder / name).write_text(text, "utf-8")
        pairs = ", ".join(f'["{target}"] = group("{target}")' for target in groups)
        script += f'vim.cmd.edit("{name}"); seen["{name}"] = {{ {pairs} }}\n'
    assert nvim(script, NO_SERVER) == {name: groups for name, (_, groups) in files.items()}


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("a.atn", "(s\n  (wrd |(| ; (\n       (or a\n           b))\n  (pop t))\n(np)"),
        ("a.atn", "(é (pop t)\n   (pop t))\n(defun f (x)\n  (when x\n    x))"),
        ("a.hgsl", "NET-DEF #A\n  { !{ - { A\n           B }\n    C }\nEND-GRAMMAR"),
    ],
)
def test_indentation(nvim, folder, name, text):
    (folder / name).write_text(re.sub(r"\n +", "\n", text), "utf-8")
    assert nvim(f'vim.cmd.edit("{name}"); press("gg=G"); seen.text = text()', NO_SERVER) == {
        "text": text
    }


def test_the_help_file(nvim, tmp_path):
    shutil.copytree(PLUGIN / "doc", tmp_path / "fresh" / "doc")
    script = f"""
        vim.cmd.helptags([[{tmp_path / "fresh" / "doc"}]])
        for name in pairs(vim.api.nvim_get_commands({{}})) do
          if name:match("^Atn") then
            vim.cmd.help(":" .. name)
            seen[name] = under_cursor()
          end
        end
    """
    seen = nvim(script)
    assert "AtnParse" in seen
    assert seen == {name: f"*:{name}*" for name in seen}
    assert (tmp_path / "fresh/doc/tags").read_bytes() == (PLUGIN / "doc/tags").read_bytes()


@pytest.mark.parametrize("asking", ['run_lens("Debug")', 'vim.cmd("AtnDebug")'])
def test_debugging_an_example_saves_it_and_launches_the_real_adapter(nvim, folder, asking):
    # nvim-dap is not among the test dependencies, so a table stands in for it.
    stand_in = """package.loaded.dap = {
      adapters = {}, configurations = {}, run = function(launch)
        require("dap").adapters.atn.enrich_config(launch, function(whole) seen.launch = whole end)
      end
    }
    vim.lsp.config("atn", { settings = { atn = { lexicon = { "demo.dic" } } } })"""
    seen = nvim(
        """
        open("demo.atn")
        vim.cmd("$s/(np +)/(edited +)/ | 1")
        ASKING
        wait("the launch", function() return seen.launch end)
        local dap, output = require("dap"), ""
        seen.filetypes = vim.fn.sort(vim.tbl_keys(dap.configurations))
        local adapter = vim.system({ dap.adapters.atn.command, unpack(dap.adapters.atn.args) }, {
          stdin = true,
          stdout = function(_, data) output = output .. (data or "") end,
        })
        local function send(command, arguments)
          local body = vim.json.encode({
            seq = #output + #command, type = "request", command = command, arguments = arguments
          })
          adapter:write(("Content-Length: %d\\r\\n\\r\\n%s"):format(#body, body))
        end
        send("initialize", { adapterID = "nvim-dap" })
        send("launch", seen.launch)
        wait("the adapter", function() return output:find('"initialized"') end)
        send("configurationDone", vim.empty_dict())
        wait("the stop", function() return output:find('"stopped"') end)
        send("disconnect", vim.empty_dict())
        adapter:write(nil)
        adapter:wait(20000)
        seen.output = output
        """.replace("ASKING", asking),
        stand_in,
    )
    assert "(edited +)" in (folder / "demo.atn").read_text("utf-8")
    assert seen["filetypes"] == ["atn", "hgsl"]
    assert seen["launch"]["settings"] == {"lexicon": ["demo.dic"]}
    assert "lexicon" not in seen["launch"]
    assert seen["launch"]["sentence"] == "the café opened"
    assert re.search(r'"reason": ?"entry"', seen["output"])


def test_the_diagram_follows_the_cursor_and_leads_to_the_source(nvim):
    seen = nvim("""
        open("demo.atn")
        go("(cat v")
        vim.cmd("AtnDiagram")
        seen.sentence = beside("diagram", "SENTENCE")
        vim.cmd("wincmd w")
        seen.marked = vim.fn.getline(".")
        go("PUSH")
        press("<C-]>")
        beside("diagram", "CAT det")
        press("<C-t>")
        beside("diagram", "SENTENCE")
        press("<CR>")
        seen.jump = under_cursor()

        vim.cmd("%s/cat det t/cat det (getr x)/")
        go("(getr x")
        vim.cmd("doautocmd CursorMoved")
        beside("diagram", "CAT det if (getr x) → NP/DET")
        vim.cmd("wincmd w")
        press("t")
        beside("diagram", "CAT det → NP/DET")
        vim.ui.open = function(path)
          seen.picture = table.concat(vim.fn.readfile(path))
          return {}
        end
        press("o")
        wait("the picture", function() return seen.picture end)
    """)
    assert seen["sentence"].splitlines()[4:] == [
        "      S  entry",
        "  ╭──── WRD (é 𝄞) → S/NED",
        "╭─│──── PUSH np/ → S/NP",
        "│ ╰─▶ S/NED  not defined",
        "├───▶ S/NP",
        "╰────── WRD (é 𝄞) → S/NP",
        "  ╭──── CAT v → S/END",
        "  ╰─▶ S/END",
        "        POP",
    ]
    assert "CAT v" in seen["marked"]
    assert seen["jump"].startswith("(push np/")
    assert all(part in seen["picture"] for part in ("<svg", "NP/DET", "if (getr x)"))


def test_a_starter_and_its_generated_sentences(nvim, folder):
    seen = nvim("""
        vim.cmd("AtnNew demo")
        open("new.atn")
        vim.cmd("AtnNew")
        wait("the starter", function() return text():find("dialect=woods") end)
        vim.cmd("3AtnGenerate")
        seen.panel = beside("sentences", "Generated from S/")
        seen.sentence = vim.fn.getline(".")
        press("*<CR>")
        seen.parse = panel_with("Trace")
        seen.last = vim.fn.getbufline("new.atn", "$")[1]
        vim.cmd("AtnNew rules hgsl")
        wait("the second starter", function() return text():find("NET%-DEF") end)
        seen.notes = notes
    """)
    assert seen["notes"] == [
        "atn: demo.atn exists already; choose another name",
        "atn: created new.atn and new.dic",
        "atn: created rules.hgsl and rules.dic",
    ]
    assert (folder / "demo.atn").read_text("utf-8") == GRAMMAR
    assert len(seen["panel"].splitlines()[4:]) == 3
    assert seen["last"] == ";>> *" + seen["sentence"]
    assert seen["parse"].startswith(seen["sentence"] + "\nparsed")


def test_a_lexicon_is_created_from_a_rejection_or_on_request(nvim, folder):
    for name in ("a.atn", "b.atn"):
        (folder / name).write_text("(s (cat n t (to end)))\n(end (pop 'noun t))\n", "utf-8")
    seen = nvim("""
        open("a.atn")
        vim.cmd("AtnParse zebras")
        panel_with("to a new lexicon, press w")
        press("w")
        panel_with("Parse\\nNOUN")
        press("q")
        for _, name in ipairs({ "a", "b" }) do
          open(name .. ".atn")
          vim.cmd("AtnLexicon")
          wait("the lexicon", function() return vim.fn.expand("%:t") == name .. ".dic" end)
          seen[name] = { vim.bo.filetype, text():find("(zebra n -s)", 1, true) ~= nil }
        end
    """)
    assert seen == {"a": ["atn-lexicon", True], "b": ["atn-lexicon", False]}


def test_an_example_is_heard_after_those_above_it(nvim, folder):
    (folder / "count.atn").write_text(
        ";>> go\n;>> go\n;=> 3\n(defvar turns 0)\n"
        "(s (wrd go t (setq turns (+ turns 1)) (to end)))\n(end (pop turns t))\n",
        "utf-8",
    )
    seen = nvim("""
        open("count.atn")
        vim.cmd("2 | AtnParse")
        seen.panel = panel_with("Trace")
    """)
    assert re.search(r"Dialogue so far\n> go\n1\n\nExample\n.*3.*Parse\n2\n", seen["panel"], re.S)


def test_fix_all_and_a_rules_page(nvim, folder):
    (folder / "fix.atn").write_text(
        "(s (wrd a t (to s)) ; atn: ignore empty-loop\n   (pop t t))", "utf-8"
    )
    seen = nvim("""
        open("fix.atn")
        local found = wait("a diagnostic", function() return vim.diagnostic.get(0)[1] end)
        vim.fn.cursor(found.lnum + 1, found.col + 1)
        vim.ui.select = function(options, how, choose)
          choose(vim.iter(options):find(function(option)
            return how.format_item(option):find("Explain")
          end))
        end
        press("gra")
        seen.rule, seen.page = found.code, floating_text()
        vim.cmd("AtnFixAll")
        wait("the fixes", function() return #vim.diagnostic.get(0) == 0 end)
    """)
    assert seen["page"].startswith(f"# {seen['rule']} ")


def test_lenses_are_left_to_a_neovim_that_keeps_them_fresh(nvim):
    # Stand-ins for what 0.12 adds and deprecates, as the tests install 0.11.
    init = """
        vim.lsp.codelens.enable = function(is_on, filter) seen.enabled = { is_on, filter.bufnr } end
        vim.lsp.codelens.refresh = function() seen.refreshed = true end
    """
    assert nvim('open("demo.atn"); press("x")', init) == {"enabled": [True, 1]}
