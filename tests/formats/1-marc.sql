PRAGMA application_id = 1380729939;
PRAGMA user_version = 1;
CREATE TABLE records (
        key INTEGER PRIMARY KEY AUTOINCREMENT, digest INTEGER NOT NULL, data TEXT NOT NULL
    );
INSERT INTO records VALUES
    (1, 96054905748294, '{"id":"1","title":"Journal of a soul","type":"book","people":[{"name":"John XXIII","role":"author","dates":"1881-1963"}],"year":1990,"language":"English"}'),
    (2, 255326956893374, '{"id":"2","title":"Why we can''t wait","type":"book","people":[{"name":"King, Martin Luther","role":"author","dates":"1929-1968"}],"year":1990,"language":"English"}'),
    (3, 66887619430951, '{"id":"3","title":"Daddy King","type":"book","people":[{"name":"King, Martin Luther","role":"author","dates":"1899-1984"}],"year":1990,"language":"English"}'),
    (4, 267886183533823, '{"id":"4","title":"The cat in the hat","type":"book","people":[{"name":"Seuss","role":"author"}],"year":1990,"language":"English"}'),
    (5, 133666921742069, '{"id":"5","title":"Summa theologica","type":"book","people":[{"name":"Thomas","role":"author","dates":"1225?-1274"}],"year":1990,"language":"English"}'),
    (6, 230272291933600, '{"id":"6","title":"The imitation of Christ","type":"book","people":[{"name":"Thomas","role":"author","dates":"1380-1471"}],"year":1990,"language":"English"}'),
    (7, 43344796283197, '{"id":"7","title":"Confessions","type":"book","people":[{"name":"Augustine","role":"author","dates":"354-430"}],"year":1990,"language":"English"}'),
    (8, 231057000864277, '{"id":"8","title":"Notebooks","type":"book","people":[{"name":"Leonardo","role":"author","dates":"1452-1519"}],"year":1990,"language":"English"}'),
    (9, 97437258132344, '{"id":"#9db1d1718e","title":"Owsl","type":"book","people":[{"name":"Lee, Ann","role":"author"}]}'),
    (10, 136739821937358, '{"id":"#e4ee661d12","title":"Staff-only file","type":"book"}'),
    (11, 84192305135402, '{"id":"1","title":"The annotated Huck","type":"book","people":[{"name":"Twain, Mark","role":"author"}],"year":1990,"language":"English"}'),
    (12, 73301733660296, '{"id":"2","title":"Harry Potter and the sorcerer''s stone","type":"book","people":[{"name":"Rowling, J. K.","role":"author"}],"year":1990,"language":"English"}'),
    (13, 271081886534675, '{"id":"3","title":"Four tragedies","type":"book","people":[{"name":"Shakespeare, William","role":"author"}],"year":1990,"language":"English"}');
DELETE FROM sqlite_sequence;
INSERT INTO sqlite_sequence VALUES
    ('records', 13);
CREATE INDEX records_by_digest ON records (digest);
CREATE TABLE sources (
        key INTEGER PRIMARY KEY, name TEXT NOT NULL UNIQUE, imports INTEGER NOT NULL, folder BLOB NOT NULL
    );
INSERT INTO sources VALUES
    (1, 'names.mrk', 1, X'512D45738F900887'),
    (2, 'koha.mrk', 1, X'512D45738F900887'),
    (3, 'other-titles.mrk', 1, X'512D45738F900887');
CREATE TABLE origins (
        source INTEGER NOT NULL, id TEXT NOT NULL, record INTEGER NOT NULL, import INTEGER NOT NULL,
        PRIMARY KEY (source, id, record)
    ) WITHOUT ROWID;
INSERT INTO origins VALUES
    (1, '1', 1, 1),
    (1, '2', 2, 1),
    (1, '3', 3, 1),
    (1, '4', 4, 1),
    (1, '5', 5, 1),
    (1, '6', 6, 1),
    (1, '7', 7, 1),
    (1, '8', 8, 1),
    (2, '#9db1d1718e', 9, 1),
    (2, '#e4ee661d12', 10, 1),
    (3, '1', 11, 1),
    (3, '2', 12, 1),
    (3, '3', 13, 1);
CREATE INDEX origins_by_record ON origins (record);
CREATE TABLE facts (key INTEGER PRIMARY KEY, kind INTEGER NOT NULL, year INTEGER, pages INTEGER);
INSERT INTO facts VALUES
    (1, 3, 1990, NULL),
    (2, 3, 1990, NULL),
    (3, 3, 1990, NULL),
    (4, 3, 1990, NULL),
    (5, 3, 1990, NULL),
    (6, 3, 1990, NULL),
    (7, 3, 1990, NULL),
    (8, 3, 1990, NULL),
    (9, 3, NULL, NULL),
    (10, 3, NULL, NULL),
    (11, 3, 1990, NULL),
    (12, 3, 1990, NULL),
    (13, 3, 1990, NULL);
CREATE INDEX facts_by_year ON facts (year) WHERE year IS NOT NULL;
CREATE INDEX facts_by_pages ON facts (pages) WHERE pages IS NOT NULL;
CREATE TABLE titles (key INTEGER PRIMARY KEY, title TEXT NOT NULL, words TEXT NOT NULL);
INSERT INTO titles VALUES
    (1, 'Journal of a soul', 'journal of a soul'),
    (2, 'Why we can''t wait', 'why we can t wait'),
    (3, 'Daddy King', 'daddy king'),
    (4, 'The cat in the hat', 'the cat in the hat'),
    (5, 'Summa theologica', 'summa theologica'),
    (6, 'The imitation of Christ', 'the imitation of christ'),
    (7, 'Confessions', 'confessions'),
    (8, 'Notebooks', 'notebooks'),
    (9, 'Owsl', 'owsl'),
    (10, 'Staff-only file', 'staff only file'),
    (11, 'The annotated Huck', 'the annotated huck'),
    (12, 'Harry Potter and the sorcerer''s stone', 'harry potter and the sorcerer s stone'),
    (13, 'Four tragedies', 'four tragedies');
CREATE TABLE degrees (key INTEGER PRIMARY KEY, tags TEXT NOT NULL);
INSERT INTO degrees VALUES
    (1, '#author#1 #language#1'),
    (2, '#author#1 #language#1'),
    (3, '#author#1 #language#1'),
    (4, '#author#1 #language#1'),
    (5, '#author#1 #language#1'),
    (6, '#author#1 #language#1'),
    (7, '#author#1 #language#1'),
    (8, '#author#1 #language#1'),
    (9, '#author#1'),
    (10, ''),
    (11, '#author#1 #language#1'),
    (12, '#author#1 #language#1'),
    (13, '#author#1 #language#1');
CREATE TABLE headings (
        key INTEGER PRIMARY KEY, type TEXT NOT NULL, folded TEXT NOT NULL, name TEXT NOT NULL,
        words TEXT NOT NULL, UNIQUE (type, folded)
    );
INSERT INTO headings VALUES
    (1, 'person', 'john xxiii', 'John XXIII', '#person john xxiii #30#john #10#xxiii #'),
    (2, 'language', 'english', 'English', '#language english'),
    (3, 'kind', 'book', 'book', '#kind'),
    (4, 'person', 'martin luther king', 'King, Martin Luther', '#person king martin luther #10#king #'),
    (5, 'person', 'seuss', 'Seuss', '#person seuss #0#seuss #'),
    (6, 'person', 'thomas', 'Thomas', '#person thomas #0#thomas #'),
    (7, 'person', 'augustine', 'Augustine', '#person augustine #0#augustine #'),
    (8, 'person', 'leonardo', 'Leonardo', '#person leonardo #0#leonardo #'),
    (9, 'person', 'ann lee', 'Lee, Ann', '#person lee ann #10#lee #'),
    (10, 'person', 'mark twain', 'Twain, Mark', '#person twain mark #10#twain #'),
    (11, 'person', 'j k rowling', 'Rowling, J. K.', '#person rowling j k #10#rowling #'),
    (12, 'person', 'william shakespeare', 'Shakespeare, William', '#person shakespeare william #10#shakespeare #');
CREATE INDEX headings_by_name ON headings (type, name COLLATE NOCASE) WHERE type = 'person' OR type = 'subject' OR type = 'genre' OR type = 'venue' OR type = 'publisher' OR type = 'place' OR type = 'series' OR type = 'language';
CREATE TABLE links (
        relation TEXT NOT NULL, heading INTEGER NOT NULL, record INTEGER NOT NULL,
        PRIMARY KEY (relation, heading, record)
    ) WITHOUT ROWID;
INSERT INTO links VALUES
    ('author', 1, 1),
    ('author', 4, 2),
    ('author', 4, 3),
    ('author', 5, 4),
    ('author', 6, 5),
    ('author', 6, 6),
    ('author', 7, 7),
    ('author', 8, 8),
    ('author', 9, 9),
    ('author', 10, 11),
    ('author', 11, 12),
    ('author', 12, 13),
    ('kind', 3, 1),
    ('kind', 3, 2),
    ('kind', 3, 3),
    ('kind', 3, 4),
    ('kind', 3, 5),
    ('kind', 3, 6),
    ('kind', 3, 7),
    ('kind', 3, 8),
    ('kind', 3, 9),
    ('kind', 3, 10),
    ('kind', 3, 11),
    ('kind', 3, 12),
    ('kind', 3, 13),
    ('language', 2, 1),
    ('language', 2, 2),
    ('language', 2, 3),
    ('language', 2, 4),
    ('language', 2, 5),
    ('language', 2, 6),
    ('language', 2, 7),
    ('language', 2, 8),
    ('language', 2, 11),
    ('language', 2, 12),
    ('language', 2, 13);
CREATE INDEX links_by_record ON links (relation, record, heading);
CREATE TABLE phrases (
        phrase TEXT NOT NULL, type TEXT NOT NULL, exact INTEGER NOT NULL, key INTEGER NOT NULL,
        PRIMARY KEY (phrase, type, exact, key)
    ) WITHOUT ROWID;
INSERT INTO phrases VALUES
    ('4 tragedies', 'record', 1, 13),
    ('ann lee', 'person', 0, 9),
    ('annotated huck', 'record', 0, 11),
    ('augustine', 'person', 0, 7),
    ('cat in the hat', 'record', 0, 4),
    ('confessions', 'record', 1, 7),
    ('daddy king', 'record', 1, 3),
    ('english', 'language', 1, 2),
    ('harry potter and the sorcerers stone', 'record', 1, 12),
    ('imitation of christ', 'record', 0, 6),
    ('j k rowling', 'person', 0, 11),
    ('j rowling', 'person', 0, 11),
    ('john xxiii', 'person', 0, 1),
    ('journal of a soul', 'record', 1, 1),
    ('king', 'person', 0, 4),
    ('king martin', 'person', 0, 4),
    ('king martin luther', 'person', 0, 4),
    ('lee', 'person', 0, 9),
    ('lee ann', 'person', 0, 9),
    ('leonardo', 'person', 0, 8),
    ('mark twain', 'person', 0, 10),
    ('martin king', 'person', 0, 4),
    ('martin luther king', 'person', 0, 4),
    ('notebooks', 'record', 1, 8),
    ('owsl', 'record', 1, 9),
    ('rowling', 'person', 0, 11),
    ('rowling j', 'person', 0, 11),
    ('rowling j k', 'person', 0, 11),
    ('seuss', 'person', 0, 5),
    ('shakespeare', 'person', 0, 12),
    ('shakespeare william', 'person', 0, 12),
    ('staff only file', 'record', 1, 10),
    ('summa theologica', 'record', 1, 5),
    ('the annotated huck', 'record', 1, 11),
    ('the cat in the hat', 'record', 1, 4),
    ('the imitation of christ', 'record', 1, 6),
    ('thomas', 'person', 0, 6),
    ('twain', 'person', 0, 10),
    ('twain mark', 'person', 0, 10),
    ('why we cant wait', 'record', 1, 2),
    ('william shakespeare', 'person', 0, 12),
    ('xxiii', 'person', 0, 1),
    ('xxiii john', 'person', 0, 1);
CREATE TABLE tallies (
        relation TEXT NOT NULL, heading INTEGER NOT NULL, kind INTEGER NOT NULL, records INTEGER NOT NULL,
        PRIMARY KEY (relation, heading, kind)
    ) WITHOUT ROWID;
INSERT INTO tallies VALUES
    ('#author#', 1, 3, 12),
    ('#language#', 1, 3, 11),
    ('author', 1, 3, 1),
    ('author', 5, 3, 1),
    ('author', 7, 3, 1),
    ('author', 8, 3, 1),
    ('author', 9, 3, 1),
    ('author', 10, 3, 1),
    ('author', 11, 3, 1),
    ('author', 12, 3, 1),
    ('author', 4, 3, 2),
    ('author', 6, 3, 2),
    ('kind', 3, 3, 13),
    ('language', 2, 3, 11),
    ('record', 0, 3, 13),
    ('year', 1990, 3, 11);
CREATE INDEX tallies_by_size ON tallies (relation, records);
CREATE TABLE totals (relation TEXT PRIMARY KEY, headings INTEGER NOT NULL) WITHOUT ROWID;
INSERT INTO totals VALUES
    ('#author#', 1),
    ('#language#', 1),
    ('author', 10),
    ('kind', 1),
    ('language', 1),
    ('record', 1),
    ('year', 1);
CREATE VIRTUAL TABLE record_words USING fts5(title, subject, genre, tags, content='', tokenize="ascii tokenchars '+#'", columnsize=0);
DELETE FROM record_words_data;
INSERT INTO record_words_data VALUES
    (1, X'0D28000052'),
    (10, X'000000000101010001010101'),
    (137438953473, X'00000318033023320106010308010601030801060103080106010308010601030801060103080106010308010601030803060103080106010308010601030802013301060103030106010303010601030301060103030106010303010601030301060103030106010303010601030301060103030106010303010601030301060103030208617574686F72233101060103040106010304010601030401060103040106010304010601030401060103040106010304010601030402060103040106010304010601030402046431393901060103070106010307010601030701060103070106010307010601030701060103070106010307030601030701060103070106010307020A6C616E677561676523310106010305010601030501060103050106010305010601030501060103050106010305010601030503060103050106010305010601030502067265636F72640106010302010601030201060103020106010302010601030201060103020106010302010601030201060103020106010302010601030201060103020106010302020579313939300106010306010601030601060103060106010306010601030601060103060106010306010601030603060103060106010306010601030601016101020402026E640C020403076E6F74617465640B0203010363616E02020403017404020302056872697374060205020A6F6E66657373696F6E7307020201056461646479030202010466696C650A020402036F75720D0202010568617272790C0202030174040206020375636B0B02040109696D69746174696F6E06020302016E04020401076A6F75726E616C01020201046B696E6703020301096E6F7465626F6F6B7308020201026F6601020305020402036E6C790A0203020377736C0902020106706F747465720C02030101730C020702076F7263657265720C02060302756C0102050204746166660A020203036F6E650C02080204756D6D61050202010174020205020268650404020502020205020201020504076F6C6F67696361050203020872616765646965730D020301047761697402020602016502020302026879020202043B44463D43493E06070C08060A0F0A09080A06080E060C090E0A08080B060C0709080906110C0D0906');
DELETE FROM record_words_idx;
INSERT INTO record_words_idx VALUES
    (1, X'', 2);
DELETE FROM record_words_config;
INSERT INTO record_words_config VALUES
    ('version', 4);
CREATE VIRTUAL TABLE heading_words USING fts5(words, content=headings, content_rowid=key, tokenize="ascii tokenchars '+#'", columnsize=0);
DELETE FROM heading_words_data;
INSERT INTO heading_words_data VALUES
    (1, X'0C34'),
    (10, X'000000000101010001010101'),
    (137438953473, X'0000019D023023010207030207010205010205010205010205010206010206010207010206020B3023617567757374696E6507020404086C656F6E6172646F08020404057365757373050204040674686F6D617306020402073130236B696E6704020605036C65650902050507726F776C696E670B0206050B7368616B657370656172650C02050505747761696E0A02050505787869696901020602073330236A6F686E01020502046B696E6403020202086C616E67756167650202020206706572736F6E0102020302020102020102020102020102020102020102020102020102020103616E6E09020402087567757374696E650702030107656E676C69736802020301016A0B020402036F686E01020301016B0B02050203696E6704020301036C656509020303066F6E6172646F0802030205757468657204020501046D61726B0A0204040374696E0402040107726F776C696E670B020301057365757373050203020A68616B657370656172650C0203010674686F6D617306020302047761696E0A0203010777696C6C69616D0C0204010578786969690102040421100D0A0B0C080C100A0A0C090D26080D0C06080608080B0A09080C0A0F0B090C');
DELETE FROM heading_words_idx;
INSERT INTO heading_words_idx VALUES
    (1, X'', 2);
DELETE FROM heading_words_config;
INSERT INTO heading_words_config VALUES
    ('version', 4);
