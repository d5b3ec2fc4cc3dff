"""The little English that guessing at a new word needs: closed classes and irregular forms."""

#: The names that grammars give each class of words, the usual one first.
CLASS_NAMES = {
    "noun": "N NOUN",
    "verb": "V VERB",
    "adjective": "ADJ ADJECTIVE",
    "adverb": "ADV ADVERB",
    "name": "NPR NAME PROPN PN PROPER",
    "determiner": "DET ART ARTICLE DETERMINER",
    "preposition": "PREP P PREPOSITION",
    "pronoun": "PRO PRON PRONOUN",
    "conjunction": "CONJ CONJUNCTION",
    "auxiliary": "AUX MODAL AUXILIARY",
}
CLOSED_CLASSES = {
    "determiner": "a an the this that these those each every some any no all both either neither "
    "my your his her its our their which another",
    "preposition": "about above across after against along among around at before behind below "
    "beside between by during for from in inside into near of off on onto over through to "
    "toward towards under until upon with within without",
    "pronoun": "i me you he him she her it we us they them who whom what",
    "conjunction": "and or but nor because although if while unless",
    "auxiliary": "can could may might must shall should will would am is are was were",
}
#: The root, the past tense, and the past participle where that differs.
IRREGULAR_VERBS = """
    arise arose arisen, bear bore borne, beat beat beaten, become became become, begin began begun,
    bend bent, bind bound, bite bit bitten, bleed bled, blow blew blown, break broke broken,
    bring brought, build built, buy bought, catch caught, choose chose chosen, come came come,
    cost cost, cut cut, deal dealt, dig dug, do did done, draw drew drawn, drink drank drunk,
    drive drove driven, eat ate eaten, fall fell fallen, feed fed, feel felt, fight fought,
    find found, flee fled, fly flew flown, forget forgot forgotten, freeze froze frozen, get got,
    give gave given, go went gone, grow grew grown, hang hung, have had, hear heard,
    hide hid hidden, hit hit, hold held, hurt hurt, keep kept, know knew known, lay laid, lead led,
    leave left, lend lent, let let, lose lost, make made, mean meant, meet met, pay paid, put put,
    read read, ride rode ridden, ring rang rung, rise rose risen, run ran run, say said,
    see saw seen, seek sought, sell sold, send sent, set set, shake shook shaken, shine shone,
    shoot shot, shut shut, sing sang sung, sink sank sunk, sit sat, sleep slept, slide slid,
    speak spoke spoken, spend spent, spin spun, split split, spread spread, stand stood,
    steal stole stolen, stick stuck, strike struck, sweep swept, swim swam swum, swing swung,
    take took taken, teach taught, tear tore torn, tell told, think thought, throw threw thrown,
    understand understood, wake woke woken, wear wore worn, win won, write wrote written
"""
#: A root, then its forms in the order of the inflections that they stand in for.
IRREGULAR_NOUNS = """
    analysis analyses, axis axes, calf calves, child children, crisis crises, criterion criteria,
    foot feet, goose geese, half halves, index indices, knife knives, leaf leaves, life lives,
    loaf loaves, man men, matrix matrices, mouse mice, ox oxen, person people,
    phenomenon phenomena, shelf shelves, thief thieves, tooth teeth, wife wives, wolf wolves,
    woman women
"""
IRREGULAR_ADJECTIVES = "bad worse worst, far farther farthest, good better best"
#: Present and past forms that no list above has room for.
OTHER_VERB_FORMS = {
    "am": ("be", "present"),
    "are": ("be", "present"),
    "is": ("be", "third"),
    "was": ("be", "past"),
    "were": ("be", "past"),
    "been": ("be", "participle"),
    "has": ("have", "third"),
    "does": ("do", "third"),
    "goes": ("go", "third"),
}
