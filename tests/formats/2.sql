PRAGMA application_id = 1380729939;
PRAGMA user_version = 2;
CREATE TABLE records (
        key INTEGER PRIMARY KEY AUTOINCREMENT, digest INTEGER NOT NULL, data TEXT NOT NULL
    );
INSERT INTO records VALUES
    (2, 59481634254018, '{"id":"1","title":"The Hobbit: or there and back again","type":"book","people":[{"name":"Tolkien, J. R. R.","role":"author","dates":"1892-1973","fuller":"John Ronald Reuel"},{"name":"Baynes, Pauline","role":"illustrator"}],"subjects":["Dragons -- Fiction","Middle Earth (Imaginary place)"],"genres":["Fantasy fiction"],"year":1937,"publisher":"Allen & Unwin","place":"London","series":"Unwin books","language":"English","pages":310,"isbns":["9780261102217"],"call_number":"PR6039.O32 H6","url":"https://example.org/hobbit"}'),
    (3, 112272529562121, '{"id":"2","title":"Solaris","type":"book","people":[{"name":"Lem, Stanisław","role":"author"},{"name":"Kilmartin, Joanna","role":"translator"},{"name":"Cox, Steve","role":"translator"}],"subjects":["Planets -- Fiction"],"year":1970,"publisher":"Walker; Faber","place":"New York; London","language":"English","pages":216}'),
    (4, 174683249111814, '{"id":"3","title":"Dragons in C++","type":"article","people":[{"name":"O’Neil, Ann","role":"author"},{"name":"Lem, Stanisław","role":"author"},{"name":"Royal Society","role":"associated body"}],"subjects":["Tolkien, J. R. R. -- Criticism"],"subject_people":["Tolkien, J. R. R."],"year":1999,"venue":"Journal of Tales"}'),
    (5, 204821934659462, '{"id":"4","title":"史記","year":-91,"language":"Chinese"}');
DELETE FROM sqlite_sequence;
INSERT INTO sqlite_sequence VALUES
    ('records', 5);
CREATE INDEX records_by_digest ON records (digest);
CREATE TABLE sources (
        key INTEGER PRIMARY KEY, name TEXT NOT NULL UNIQUE, imports INTEGER NOT NULL, folder BLOB NOT NULL,
        day TEXT
    );
INSERT INTO sources VALUES
    (2, 'records.jsonl', 1, X'201DE56C49CCAAC8', '2026-12-24'),
    (3, 'copy.jsonl', 1, X'C05EB82F67108DF4', '2026-12-24');
CREATE TABLE origins (
        source INTEGER NOT NULL, id TEXT NOT NULL, record INTEGER NOT NULL, import INTEGER NOT NULL,
        PRIMARY KEY (source, id, record)
    ) WITHOUT ROWID;
INSERT INTO origins VALUES
    (2, '1', 2, 1),
    (2, '2', 3, 1),
    (2, '3', 4, 1),
    (2, '4', 5, 1),
    (3, '1', 2, 1);
CREATE INDEX origins_by_record ON origins (record);
CREATE TABLE settings (name TEXT PRIMARY KEY, value TEXT NOT NULL);
CREATE TABLE facts (key INTEGER PRIMARY KEY, kind INTEGER NOT NULL, year INTEGER, pages INTEGER);
INSERT INTO facts VALUES
    (2, 14, 1937, 310),
    (3, 14, 1970, 216),
    (4, 26, 1999, NULL),
    (5, 0, -91, NULL);
CREATE INDEX facts_by_year ON facts (year) WHERE year IS NOT NULL;
CREATE INDEX facts_by_pages ON facts (pages) WHERE pages IS NOT NULL;
CREATE TABLE titles (key INTEGER PRIMARY KEY, title TEXT NOT NULL, words TEXT NOT NULL);
INSERT INTO titles VALUES
    (2, 'The Hobbit: or there and back again', 'the hobbit or there and back again'),
    (3, 'Solaris', 'solaris'),
    (4, 'Dragons in C++', 'dragons in c++'),
    (5, '史記', '史 記');
CREATE TABLE degrees (key INTEGER PRIMARY KEY, tags TEXT NOT NULL);
INSERT INTO degrees VALUES
    (2, '#author#1 #illustrator#1 #subject#2 #genre#1 #isbn#1 #publisher#1 #place#1 #series#1 #language#1 #callnumber#1 #url#1'),
    (3, '#author#1 #translator#2 #subject#1 #publisher#2 #place#2 #language#1'),
    (4, '#author#2 #body#1 #subject#1 #venue#1'),
    (5, '#language#1');
CREATE TABLE headings (
        key INTEGER PRIMARY KEY, type TEXT NOT NULL, folded TEXT NOT NULL, name TEXT NOT NULL,
        words TEXT NOT NULL, UNIQUE (type, folded)
    );
INSERT INTO headings VALUES
    (2, 'person', 'j r r tolkien', 'Tolkien, J. R. R.', '#person tolkien j r #10#tolkien # john ronald reuel'),
    (3, 'person', 'pauline baynes', 'Baynes, Pauline', '#person baynes pauline #10#baynes #'),
    (4, 'subject', 'dragons fiction', 'Dragons -- Fiction', '#subject dragons fiction'),
    (5, 'subject', 'middle earth imaginary place', 'Middle Earth (Imaginary place)', '#subject middle earth imaginary place'),
    (6, 'genre', 'fantasy fiction', 'Fantasy fiction', '#genre fantasy fiction'),
    (7, 'isbn', '9780261102217', '9780261102217', '#isbn'),
    (8, 'publisher', 'allen and unwin', 'Allen & Unwin', '#publisher allen unwin'),
    (9, 'place', 'london', 'London', '#place london'),
    (10, 'series', 'unwin books', 'Unwin books', '#series unwin books'),
    (11, 'language', 'english', 'English', '#language english'),
    (12, 'call_number', 'pr6039o32h6', 'PR6039.O32 H6', '#callnumber'),
    (13, 'url', 'https://example.org/hobbit', 'https://example.org/hobbit', '#url'),
    (14, 'kind', 'book', 'book', '#kind'),
    (15, 'person', 'stanislaw lem', 'Lem, Stanisław', '#person lem stanislaw #10#lem #'),
    (16, 'person', 'joanna kilmartin', 'Kilmartin, Joanna', '#person kilmartin joanna #10#kilmartin #'),
    (17, 'person', 'steve cox', 'Cox, Steve', '#person cox steve #10#cox #'),
    (18, 'subject', 'planets fiction', 'Planets -- Fiction', '#subject planets fiction'),
    (19, 'publisher', 'walker', 'Walker', '#publisher walker'),
    (20, 'publisher', 'faber', 'Faber', '#publisher faber'),
    (21, 'place', 'new york', 'New York', '#place new york'),
    (22, 'person', 'ann oneil', 'O’Neil, Ann', '#person o neil ann oneil #10#oneil #'),
    (23, 'person', 'royal society', 'Royal Society', '#person royal society #30#royal #30#society #'),
    (24, 'subject', 'tolkien j r r criticism', 'Tolkien, J. R. R. -- Criticism', '#subject tolkien j r r criticism'),
    (25, 'venue', 'journal of tales', 'Journal of Tales', '#venue journal of tales'),
    (26, 'kind', 'article', 'article', '#kind'),
    (27, 'language', 'chinese', 'Chinese', '#language chinese');
CREATE TABLE links (
        relation TEXT NOT NULL, heading INTEGER NOT NULL, record INTEGER NOT NULL,
        PRIMARY KEY (relation, heading, record)
    ) WITHOUT ROWID;
INSERT INTO links VALUES
    ('author', 2, 2),
    ('author', 15, 3),
    ('author', 15, 4),
    ('author', 22, 4),
    ('body', 23, 4),
    ('call_number', 12, 2),
    ('genre', 6, 2),
    ('illustrator', 3, 2),
    ('isbn', 7, 2),
    ('kind', 14, 2),
    ('kind', 14, 3),
    ('kind', 26, 4),
    ('language', 11, 2),
    ('language', 11, 3),
    ('language', 27, 5),
    ('maker', 2, 4),
    ('place', 9, 2),
    ('place', 9, 3),
    ('place', 21, 3),
    ('publisher', 8, 2),
    ('publisher', 19, 3),
    ('publisher', 20, 3),
    ('series', 10, 2),
    ('subject', 4, 2),
    ('subject', 5, 2),
    ('subject', 18, 3),
    ('subject', 24, 4),
    ('translator', 16, 3),
    ('translator', 17, 3),
    ('url', 13, 2),
    ('venue', 25, 4);
CREATE INDEX links_by_record ON links (relation, record, heading);
CREATE TABLE phrases (
        phrase TEXT NOT NULL, type TEXT NOT NULL, exact INTEGER NOT NULL, key INTEGER NOT NULL,
        PRIMARY KEY (phrase, type, exact, key)
    ) WITHOUT ROWID;
INSERT INTO phrases VALUES
    ('allen and unwin', 'publisher', 1, 8),
    ('ann oneil', 'person', 0, 22),
    ('baynes', 'person', 0, 3),
    ('baynes pauline', 'person', 0, 3),
    ('chinese', 'language', 1, 27),
    ('cox', 'person', 0, 17),
    ('cox steve', 'person', 0, 17),
    ('dragons', 'subject', 0, 4),
    ('dragons fiction', 'subject', 1, 4),
    ('dragons in c++', 'record', 1, 4),
    ('english', 'language', 1, 11),
    ('faber', 'publisher', 1, 20),
    ('fantasy fiction', 'genre', 1, 6),
    ('hobbit', 'record', 0, 2),
    ('hobbit or there and back again', 'record', 0, 2),
    ('j r r tolkien', 'person', 0, 2),
    ('j r r tolkien', 'subject', 0, 24),
    ('j tolkien', 'person', 0, 2),
    ('joanna kilmartin', 'person', 0, 16),
    ('journal of tales', 'venue', 1, 25),
    ('kilmartin', 'person', 0, 16),
    ('kilmartin joanna', 'person', 0, 16),
    ('lem', 'person', 0, 15),
    ('lem stanislaw', 'person', 0, 15),
    ('london', 'place', 1, 9),
    ('middle earth', 'subject', 0, 5),
    ('middle earth imaginary place', 'subject', 1, 5),
    ('new york', 'place', 1, 21),
    ('oneil', 'person', 0, 22),
    ('oneil ann', 'person', 0, 22),
    ('pauline baynes', 'person', 0, 3),
    ('planets', 'subject', 0, 18),
    ('planets fiction', 'subject', 1, 18),
    ('royal society', 'person', 0, 23),
    ('society', 'person', 0, 23),
    ('society royal', 'person', 0, 23),
    ('solaris', 'record', 1, 3),
    ('stanislaw lem', 'person', 0, 15),
    ('steve cox', 'person', 0, 17),
    ('the hobbit', 'record', 1, 2),
    ('the hobbit or there and back again', 'record', 1, 2),
    ('tolkien', 'person', 0, 2),
    ('tolkien j', 'person', 0, 2),
    ('tolkien j r r', 'person', 0, 2),
    ('tolkien j r r', 'subject', 0, 24),
    ('tolkien j r r criticism', 'subject', 1, 24),
    ('unwin books', 'series', 1, 10),
    ('walker', 'publisher', 1, 19),
    ('史 記', 'record', 1, 5);
CREATE VIRTUAL TABLE heading_words USING fts5(words, content=headings, content_rowid=key, tokenize="ascii tokenchars '+#'", columnsize=0);
DELETE FROM heading_words_data;
INSERT INTO heading_words_data VALUES
    (1, X'1A5A'),
    (10, X'000000000102020002010101020101'),
    (137438953473, X'000002E80230230102050102070102060C0206010206010206050208010207020830236E6F626F647901020402093130236261796E65730302050503636F7811020505096B696C6D617274696E10020505036C656D0F020505056F6E65696C1602070507746F6C6B69656E0202060208333023726F79616C1702050507736F6369657479170206020A63616C6C6E756D6265720C0202020567656E726506020202046973626E07020202046B696E640E02020C020202086C616E67756167650B02021002020206706572736F6E0102020102020102020C020201020201020205020201020203046C6163650902020C0202030875626C69736865720802020B020201020202067365726965730A0202030675626A6563740402020102020D0202060202020375726C0D0202020576656E75651902020105616C6C656E08020302026E6E16020501066261796E657303020302046F6F6B730A020401076368696E6573651B020302026F781102030208726974696369736D1802070107647261676F6E730402030105656172746805020402066E676C6973680B02030105666162657214020303056E746173790602030206696374696F6E0402040202040C02040109696D6167696E61727905020501016A02020416020402056F616E6E611002040302686E020208030575726E616C19020301096B696C6D617274696E10020301036C656D0F020302056F6E646F6E09020301066D6964646C6505020301046E65696C16020403017715020302056F626F647901020301016F16020302016619020402046E65696C16020601077061756C696E6503020402046C61636505020604046E6574731202030101720202051604050302046575656C02020A02056F6E616C64020209030379616C1702030107736F6369657479170204020874616E69736C61770F02040303657665110204010574616C657319020502066F6C6B69656E0202031602030105756E77696E080204020203010677616C6B65721302030104796F726B150204041B0D0E080E080A0C0D0C0F0A090C10200C130B14080A0A070B090C070D0C0A0B0A0A110E090A070A0E080A0B09060A0606090C09090A090A080C0D080A0E0D0B'),
    (274877906945, X'000000290230230101020830236E6F626F647901010206706572736F6E010101066E6F626F6479010104050C0A');
DELETE FROM heading_words_idx;
INSERT INTO heading_words_idx VALUES
    (1, X'', 2),
    (2, X'', 2);
DELETE FROM heading_words_config;
INSERT INTO heading_words_config VALUES
    ('version', 4);
CREATE INDEX headings_by_name ON headings (type, name COLLATE NOCASE) WHERE type = 'person' OR type = 'subject' OR type = 'genre' OR type = 'venue' OR type = 'publisher' OR type = 'place' OR type = 'series' OR type = 'language';
CREATE TABLE tallies (
        relation TEXT NOT NULL, heading INTEGER NOT NULL, kind INTEGER NOT NULL, records INTEGER NOT NULL,
        PRIMARY KEY (relation, heading, kind)
    ) WITHOUT ROWID;
INSERT INTO tallies VALUES
    ('#author#', 2, 26, 1),
    ('#author#', 1, 14, 2),
    ('#body#', 1, 26, 1),
    ('#callnumber#', 1, 14, 1),
    ('#genre#', 1, 14, 1),
    ('#illustrator#', 1, 14, 1),
    ('#isbn#', 1, 14, 1),
    ('#language#', 1, 0, 1),
    ('#language#', 1, 14, 2),
    ('#place#', 1, 14, 1),
    ('#place#', 2, 14, 1),
    ('#publisher#', 1, 14, 1),
    ('#publisher#', 2, 14, 1),
    ('#series#', 1, 14, 1),
    ('#subject#', 1, 14, 1),
    ('#subject#', 1, 26, 1),
    ('#subject#', 2, 14, 1),
    ('#translator#', 2, 14, 1),
    ('#url#', 1, 14, 1),
    ('#venue#', 1, 26, 1),
    ('author', 2, 14, 1),
    ('author', 15, 14, 1),
    ('author', 15, 26, 1),
    ('author', 22, 26, 1),
    ('genre', 6, 14, 1),
    ('illustrator', 3, 14, 1),
    ('kind', 26, 26, 1),
    ('kind', 14, 14, 2),
    ('language', 27, 0, 1),
    ('language', 11, 14, 2),
    ('pages', 216, 14, 1),
    ('pages', 310, 14, 1),
    ('place', 21, 14, 1),
    ('place', 9, 14, 2),
    ('publisher', 8, 14, 1),
    ('publisher', 19, 14, 1),
    ('publisher', 20, 14, 1),
    ('record', 0, 0, 1),
    ('record', 0, 26, 1),
    ('record', 0, 14, 2),
    ('series', 10, 14, 1),
    ('subject', 4, 14, 1),
    ('subject', 5, 14, 1),
    ('subject', 18, 14, 1),
    ('subject', 24, 26, 1),
    ('translator', 16, 14, 1),
    ('translator', 17, 14, 1),
    ('venue', 25, 26, 1),
    ('year', -91, 0, 1),
    ('year', 1937, 14, 1),
    ('year', 1970, 14, 1),
    ('year', 1999, 26, 1);
CREATE INDEX tallies_by_size ON tallies (relation, records);
CREATE TABLE totals (relation TEXT PRIMARY KEY, headings INTEGER NOT NULL) WITHOUT ROWID;
INSERT INTO totals VALUES
    ('#author#', 2),
    ('#body#', 1),
    ('#callnumber#', 1),
    ('#genre#', 1),
    ('#illustrator#', 1),
    ('#isbn#', 1),
    ('#language#', 1),
    ('#place#', 2),
    ('#publisher#', 2),
    ('#series#', 1),
    ('#subject#', 2),
    ('#translator#', 1),
    ('#url#', 1),
    ('#venue#', 1),
    ('author', 3),
    ('genre', 1),
    ('illustrator', 1),
    ('kind', 2),
    ('language', 2),
    ('pages', 2),
    ('place', 2),
    ('publisher', 3),
    ('record', 1),
    ('series', 1),
    ('subject', 4),
    ('translator', 2),
    ('venue', 1),
    ('year', 4);
CREATE VIRTUAL TABLE record_words USING fts5(title, subject, genre, tags, content='', tokenize="ascii tokenchars '+#'", columnsize=0);
DELETE FROM record_words_data;
INSERT INTO record_words_data VALUES
    (1, X'040D110331'),
    (10, X'000000000102020002010101020101'),
    (137438953473, X'000003260330233001060103030406010303020231310206010312010601030C03013402060103030106010303030139030601030F020232300306010310030131030601030E030135040601030A03013604060103030301370506010307020136020601031102013802060103140201390206010313010601030D0208617574686F72233101060103040106010304010601030409013204060103040206626F647923310406010305020C63616C6C6E756D6265722331020601030D0204643139330206010310050137030601030B0501390406010309030262390506010306020567656E72650206010202070223310206010307020D696C6C7573747261746F7223310206010305030573626E23310206010308020A6C616E67756167652331020601030C010601030902060103040207706C6163652331020601030A0801320306010308030A75626C6973686572233102060103090C0132030601030702067265636F72640106010302010601030201060103020106010302010601030202087365726965732331020601030B030675626A6563740208010102050106010102010601010209022331030601030601060103060A01320206010306020C7472616E736C61746F7223320306010305020575726C2331020601030E020776656E75652331040601030702057931393337020601030F05023730030601030A050239390406010308030362393105060103050105616761696E02020802026E6402020601046261636B0202070103632B2B0402040208726974696369736D04060101070107647261676F6E730206010103020202010565617274680206010107010766616E7461737902060102030206696374696F6E020C01010401020401060101040106686F626269740202030109696D6167696E617279020601010802016E04020301016A040601010401066D6964646C65020601010601026F720202040105706C616365020601010904046E65747303060101030101720408010105030107736F6C6172697303020201037468650202020402726502020502066F6C6B69656E0406010103010977697468647261776E0102020103E58FB20502020103E8A898050203040E0E0D08090808080808080D19080D130B0808090C09140C1B0E081108210F180E08130C0E0C09090A0A0709080F110C0E150B1006080D070C0B090C08070D0E08'),
    (274877906945, X'0000002D0330233001010208617574686F722331010102067265636F72640101010977697468647261776E010104060C0A');
DELETE FROM record_words_idx;
INSERT INTO record_words_idx VALUES
    (1, X'', 2),
    (2, X'', 2);
DELETE FROM record_words_config;
INSERT INTO record_words_config VALUES
    ('version', 4);
