-- One table of people in two roles, and a table of pairs that has a column of its own.
CREATE TABLE people (person_id INTEGER PRIMARY KEY, full_name TEXT, birth_year INTEGER, nationality TEXT);
INSERT INTO people VALUES (1, 'Jo Marsh', 1950, 'British'), (2, 'Al Kent', 1970, 'Irish'), (3, 'Su Park', 1985, 'Korean'), (4, 'Max Roth', 1962, 'German');
CREATE TABLE movies (movie_id INTEGER PRIMARY KEY, title TEXT, release_year INTEGER, runtime_minutes INTEGER, rating REAL, genre TEXT, director_id INTEGER REFERENCES people);
INSERT INTO movies VALUES (1, 'The Long Night', 1999, 140, 8.25, 'Drama', 1), (2, 'Blue Sky', 2005, 95, 6.5, 'Comedy', 1), (3, 'Orbit', 2015, 120, 7.5, 'Drama', 4);
CREATE TABLE movie_cast (movie_id INTEGER REFERENCES movies, actor_id INTEGER REFERENCES people, character_name TEXT);
INSERT INTO movie_cast VALUES (1, 2, 'Sam'), (1, 3, 'Kim'), (2, 2, 'Bob'), (3, 3, 'Eve');
