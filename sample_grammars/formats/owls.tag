// A TAG in tulipac's format. The features make subject and verb agree.
// Try: owls often sing
// Try: owls sings

tree intransitive:
  S {
    NP! [number=?n]
    VP { V+ [number=?n] }
  }

tree noun:
  NP [][number=?n] { N+ [number=?n] }

tree adverb:
  VP @NA { Adv+ VP* }

family verbs: { intransitive }

lemma 'sing': <verbs> {
  word 'sing':  [number=plural]
  word 'sings': [number=singular]
}

word 'owls': noun [number=plural]
word 'Ada': noun [number=singular]
word 'often': adverb
