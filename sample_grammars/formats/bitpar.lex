owls	NP 3
larks	NP 1
sing	VP 6
don't	AUX 1
