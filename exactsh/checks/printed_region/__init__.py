"""Whether a printed table and its region give exactly the tables of a polytope."""
