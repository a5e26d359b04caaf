-- Plural snake_case tables, declared keys, people in two columns, and lines of an order.
CREATE TABLE customers (id INTEGER PRIMARY KEY, first_name TEXT, last_name TEXT, email TEXT, city TEXT, country TEXT, signup_date DATE);
INSERT INTO customers VALUES
 (1, 'Ana', 'Silva', 'ana@example.org', 'Lisbon', 'Portugal', '2021-03-04'),
 (2, 'Ben', 'Okafor', 'ben@example.org', 'Paris', 'France', '2022-07-19'),
 (3, 'Chloe', 'Martin', 'chloe@example.org', 'Paris', 'France', '2022-11-02'),
 (4, 'Dara', 'O''Neill', NULL, 'Cork', 'Ireland', '2023-01-30');
CREATE TABLE categories (id INTEGER PRIMARY KEY, name TEXT);
INSERT INTO categories VALUES (1, 'Kitchen'), (2, 'Garden'), (3, 'Stationery');
CREATE TABLE products (id INTEGER PRIMARY KEY, name TEXT, category_id INTEGER REFERENCES categories, unit_price NUMERIC, weight_kg REAL, stock INTEGER, discontinued BOOLEAN);
INSERT INTO products VALUES
 (1, 'Kettle', 1, 30, 1.5, 12, FALSE), (2, 'Toaster', 1, 45.5, 2, 0, TRUE), (3, 'Spade', 2, 20, 3, 7, FALSE),
 (4, 'Garden Hose', 2, 25, 4.5, 3, FALSE), (5, 'Notebook', 3, 4.5, 0.25, 100, FALSE), (6, 'Whisk', 1, 7, 0.5, 40, FALSE);
CREATE TABLE orders (id INTEGER PRIMARY KEY, customer_id INTEGER REFERENCES customers (id), order_date DATE, status TEXT, total NUMERIC);
INSERT INTO orders VALUES
 (101, 1, '2023-02-01', 'shipped', 75.5), (102, 1, '2024-05-06', 'pending', 20), (103, 2, '2024-06-07', 'shipped', 39),
 (104, 1, '2024-08-09', 'cancelled', 25), (105, 3, '2023-09-10', 'shipped', 30);
CREATE TABLE order_items (order_id INTEGER REFERENCES orders, product_id INTEGER REFERENCES products, quantity INTEGER, PRIMARY KEY (order_id, product_id));
INSERT INTO order_items VALUES (101, 1, 1), (101, 2, 1), (102, 3, 1), (103, 1, 1), (103, 5, 2), (104, 4, 1), (105, 1, 1);
