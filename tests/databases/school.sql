-- Roles that are not named after their tables, names as keys, and rows that repeat one thing.
CREATE TABLE teachers (id INTEGER, name TEXT, room TEXT);
INSERT INTO teachers VALUES (1, 'Ada Byrne', 'B12'), (2, 'Carl Weiss', 'C3');
CREATE TABLE students (studentid INTEGER, firstname TEXT, lastname TEXT, major TEXT, gpa REAL, dob TEXT);
INSERT INTO students VALUES (1, 'Lena', 'Kraus', 'Biology', 3.5, '2003-05-01'), (2, 'Noor', 'Haddad', 'Physics', 3.75, '2001-01-20'), (3, 'Piet', 'Smit', 'Biology', 2.5, '2004-10-11');
CREATE TABLE courses (code TEXT, title TEXT, credits INTEGER, instructor_id INTEGER);
INSERT INTO courses VALUES ('M1', 'Algebra', 4, 1), ('M2', 'Calculus', 5, 1), ('B1', 'Genetics', 3, 2);
CREATE TABLE enrollments (student_id INTEGER, course_code TEXT, grade INTEGER);
INSERT INTO enrollments VALUES (1, 'M1', 80), (1, 'B1', 90), (2, 'M1', 70), (2, 'M2', 95), (3, 'M1', 60);
CREATE TABLE clubs (club_name TEXT, fee INTEGER, weekday TEXT);
INSERT INTO clubs VALUES ('Chess', 10, 'Monday'), ('Chess', 10, 'Friday'), ('Rowing', 40, 'Friday');
