-- No declared keys, abbreviations, numbers as text, a table that refers to itself, and a table of pairs.
CREATE TABLE department (dept_id INTEGER, dept_name TEXT, location TEXT, budget TEXT);
INSERT INTO department VALUES (10, 'Sales', 'Leeds', '$200,000'), (20, 'Engineering', 'York', '$950,000'), (30, 'Legal', 'Leeds', '$90,000');
CREATE TABLE employee (emp_id INTEGER, name TEXT, job_title TEXT, gender TEXT, age INTEGER, salary TEXT, hire_date TEXT, dept_id INTEGER, manager_id INTEGER);
INSERT INTO employee VALUES
 (1, 'Grace Hall', 'Director', 'F', 58, '120000', '2010-04-01', 20, NULL),
 (2, 'Ivan Petrov', 'Engineer', 'M', 34, '80000', '2018-09-15', 20, 1),
 (3, 'Mei Chen', 'Engineer', 'F', 29, '70000', '2021-02-01', 20, 1),
 (4, 'Omar Aziz', 'Clerk', 'M', 41, '9000', '2021-06-20', 10, 5),
 (5, 'Rosa Diaz', 'Analyst', 'F', 47, '61000', '2015-11-30', 10, 1);
CREATE TABLE project (project_id INTEGER, title TEXT, dept_id INTEGER);
INSERT INTO project VALUES (1, 'Apollo', 20), (2, 'Borealis', 20), (3, 'Cascade', 10);
CREATE TABLE employee_project (emp_id INTEGER, project_id INTEGER);
INSERT INTO employee_project VALUES (2, 1), (3, 1), (3, 2), (4, 3);
