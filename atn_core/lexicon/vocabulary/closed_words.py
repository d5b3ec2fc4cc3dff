"""English's closed classes, and what the table of open ones does not say. All is model-labelled."""

#: A class, its features, and its words. `form=root` gives a word a root of its own.
CLOSED_WORDS = (
    ("determiner", "", "the some any no"),
    ("determiner", "number sg", "a an=a another each every either neither"),
    ("demonstrative", "number sg", "this that"),
    ("demonstrative", "number pl", "these those"),
    ("quantifier", "", "all enough more most less least such"),
    ("quantifier", "number sg", "much"),
    ("quantifier", "number pl", "both few fewer many several"),
    ("possessive", "possessive", "my your his her its our their"),
    ("wh-determiner", "wh", "what which whose whatever whichever"),
    ("pronoun", "person 1, number sg, case subject", "i"),
    ("pronoun", "person 1, number sg, case object", "me=i"),
    ("pronoun", "person 1, number pl, case subject", "we"),
    ("pronoun", "person 1, number pl, case object", "us=we"),
    ("pronoun", "person 2, number pl", "you"),
    ("pronoun", "number sg, case subject", "he she"),
    ("pronoun", "number sg, case object", "him=he her=she"),
    ("pronoun", "number pl, case subject", "they"),
    ("pronoun", "number pl, case object", "them=they"),
    ("pronoun", "number sg", "it this that one none"),
    ("pronoun", "number pl", "these those"),
    ("pronoun", "possessive", "mine yours his hers ours theirs"),
    ("indefinite", "number sg", "anybody anyone anything everybody everyone everything"),
    ("indefinite", "number sg", "nobody nothing somebody someone something"),
    ("reflexive", "number sg, case object", "myself yourself himself herself itself oneself"),
    ("reflexive", "number pl, case object", "ourselves yourselves themselves"),
    ("wh-pronoun", "wh, number sg", "who what which whoever whatever"),
    ("wh-pronoun", "wh, number sg, case object", "whom=who"),
    ("wh-adverb", "wh", "how when where why whenever wherever"),
    ("be", "untensed", "be"),
    ("be", "tns present, number 1sg", "am=be"),
    ("be", "tns present, number 3sg", "is=be"),
    ("be", "tns present, number pl", "are=be"),
    ("be", "tns past, number sg", "was=be"),
    ("be", "tns past, number pl", "were=be"),
    ("be", "pastpart", "been=be"),
    ("be", "prespart", "being=be"),
    ("have", "tns present, untensed", "have"),
    ("have", "tns present, number 3sg", "has=have"),
    ("have", "tns past", "had=have"),
    ("have", "prespart", "having=have"),
    ("do", "tns present", "do"),
    ("do", "tns present, number 3sg", "does=do"),
    ("do", "tns past", "did=do"),
    ("modal", "modal, tns present, number any", "can could may might must ought shall should"),
    ("modal", "modal, tns present, number any", "will would"),
    (
        "preposition",
        "",
        "aboard about above across after against along alongside amid among amongst around as at "
        "atop before behind below beneath beside besides between beyond by concerning despite "
        "down during except for from in inside into like minus near of off on onto opposite out "
        "outside over past per plus regarding since than through throughout till to toward "
        "towards under underneath unlike until up upon versus via with within without",
    ),
    ("particle", "", "about apart around aside away back down forth in off on out over up"),
    ("conjunction", "", "and or but nor yet so"),
    (
        "subordinator",
        "",
        "after although as because before if lest once since that though unless until when "
        "whereas whether while whilst",
    ),
    (
        "numeral",
        "",
        "zero=0 one=1 two=2 three=3 four=4 five=5 six=6 seven=7 eight=8 nine=9 ten=10 eleven=11 "
        "twelve=12 thirteen=13 fourteen=14 fifteen=15 sixteen=16 seventeen=17 eighteen=18 "
        "nineteen=19 twenty=20 thirty=30 forty=40 fifty=50 sixty=60 seventy=70 eighty=80 "
        "ninety=90 hundred=100 thousand=1000 million=1000000 billion=1000000000",
    ),
    ("negation", "", "not"),
    ("degree", "", "very too quite rather somewhat so more most less least"),
    ("adverb", "", "here there much enough"),
    ("genitive", "", "'s"),
    ("punctuation", "", ". ! ?"),
)
#: These keep the senses that they have in the open classes. The other closed words have none.
ALSO_OPEN = (
    "above after apart around aside away back before behind being below beneath besides beyond can "
    "concerning did do does down enough forth had has have having inside like may might mine near "
    "once opposite outside past plus regarding since underneath will yet"
)
_NEGATED = "is are was were do does did have has had could should would must might need"
_SUBJECTS = "i you he she it we they that there who"
_SINGULARS = "he she it that there here who what"
#: Each with the phrases that it may stand for.
CONTRACTIONS: dict[str, list[str]] = {
    **{f"{verb}n't": [f"{verb} not"] for verb in _NEGATED.split()},
    **{f"{word}'ll": [f"{word} will"] for word in _SUBJECTS.split()},
    **{f"{word}'d": [f"{word} would", f"{word} had"] for word in _SUBJECTS.split()},
    **{f"{word}'ve": [f"{word} have"] for word in ("i", "you", "we", "they")},
    **{f"{word}'re": [f"{word} are"] for word in ("you", "we", "they")},
    **{
        f"{w}'s": [f"{w} is", f"{w} has"]
        for w in ["he", "she", "it", "that", "there", "here", "who", "what"]
    },
    "can't": ["can not"],
    "cannot": ["can not"],
    "won't": ["will not"],
    "shan't": ["shall not"],
    "i'm": ["i am"],
    "let's": ["let us"],
}

#: What verbs take besides one object or none, which any of them may.
COMPLEMENTS = {
    "ditransitive": "allow ask assign award bake book bring build buy charge cook cost deny feed "
    "find get give grant hand leave lend mail make offer owe pass pay promise read sell send serve "
    "show sing teach tell throw wish write",
    "that-clause": "accept admit agree announce argue assert assume believe check claim complain "
    "conclude confirm decide declare demand deny discover doubt dream ensure estimate expect "
    "explain fear feel find forget guess hear hope imagine imply indicate insist know learn mean "
    "mention note notice observe predict promise propose prove realise realize recommend remember "
    "reply report request require reveal say see show specify state suggest suppose suspect think "
    "understand verify warn wish write",
    "infinitive": "afford agree aim appear arrange ask attempt begin cease choose claim continue "
    "decide demand deserve expect fail forget happen hate have help hope intend learn like "
    "love manage mean need offer plan prefer prepare pretend promise refuse remember seek seem "
    "start tend threaten try wait want wish",
    "linking": "appear become feel get grow keep look prove remain seem smell sound stay turn",
}
#: Nouns whose one form may be plural. Any other with only one form is a mass noun.
UNCHANGED_PLURALS = (
    "aircraft bison cattle chassis clergy clothes corps data deer fish headquarters means moose "
    "offspring personnel police salmon scissors series sheep spacecraft species swine trousers "
    "trout"
)
#: Regular words that the tables lack, under the tables' names for their classes.
MORE_WORDS = {
    "noun": "accessory act ad admin airfare app audio backslash bar blog bot breakpoint broadband "
    "checkbox checksum convergence county debugger dependency desktop detector "
    "distributor downside endpoint euro fallback feel filename firmware footer gallery "
    "grassroots hostname installer interrupt kilobyte lab lifecycle log logout malware "
    "metadata motherboard namespace networking occurrence override passphrase plugin "
    "podcast popup processor programming questionnaire reboot reflection reset restart "
    "retry runtime screenshot semicolon smartphone spec subdirectory tab template thank "
    "timeline timeout timestamp tin toolbar top tradeoff translator trunk tuple typo "
    "username webcam webpage website whitespace wiki wildcard workaround workspace",
    "adj": "accessible analog annoying compatible complete cryptographic eighteenth eighth "
    "excess extensible feasible fifteenth fifth following fourteenth fourth hundredth "
    "inaccessible incompatible key metallic northern noticeable offline onboard other "
    "plausible predefined programmable rear responsible reversible scalable searchable "
    "sensible sixteenth sixth standalone surplus tenth third thirteenth thirtieth twelfth "
    "twentieth underway visible",
    "verb": "blog correlate decrypt deselect instantiate prepend reboot recalculate reintroduce "
    "reposition resize supersede sync text uncheck uninstall unmount",
    "adv": "incrementally linguistically natively nearby offline optimally please proactively "
    "seamlessly second statically",
}
#: What `atn generate` has to choose from.
COMMON_WORDS = {
    "noun": "bird book child city dog garden house idea letter pilot plane river student water",
    "verb": "believe bring find give help know like open say see sleep try want write",
    "adjective": "bright good happy large new old quiet small",
    "adverb": "again often quickly slowly soon",
    "name": "John London Mary Paris",
}
