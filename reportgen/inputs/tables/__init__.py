"""National tables, and supply and use tables: a guesser drafts a layout, and the reader obeys it.

config     the keys that a user writes; each settles one part of the layout
layout     what lies where: blocks, and the role of each line. `cells` has their figures
detect/    sheets and keys -> layouts that might be meant. All guessing is here
read/      one layout -> a table that balances, or a refusal. It looks at no label
explain/   a layout -> its draft as TOML, each role's share, its notes, and its coloured reading
search     tries the drafts on the reader, and keeps the one table that it accepts
table, survey, activities    what the rest calls: a national table, a province's own, `import`'s
names, sections, long_form   sectors' names and ISIC letters; a database's rows as a grid
"""
