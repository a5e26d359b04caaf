-- CamelCase, and joins over several tables.
CREATE TABLE "Artist" ("ArtistId" INTEGER PRIMARY KEY, "Name" TEXT);
INSERT INTO "Artist" VALUES (1, 'The Lanterns'), (2, 'Mira Voss'), (3, 'Quartz');
CREATE TABLE "Album" ("AlbumId" INTEGER PRIMARY KEY, "Title" TEXT, "ReleaseYear" INTEGER, "ArtistId" INTEGER REFERENCES "Artist");
INSERT INTO "Album" VALUES (1, 'Night Ferry', 1998, 1), (2, 'Paper Moons', 2004, 1), (3, 'Salt', 2015, 2);
CREATE TABLE "Genre" ("GenreId" INTEGER PRIMARY KEY, "Name" TEXT);
INSERT INTO "Genre" VALUES (1, 'Rock'), (2, 'Jazz');
CREATE TABLE "Track" ("TrackId" INTEGER PRIMARY KEY, "Name" TEXT, "AlbumId" INTEGER REFERENCES "Album", "GenreId" INTEGER REFERENCES "Genre", "Composer" TEXT, "Milliseconds" INTEGER, "UnitPrice" NUMERIC);
INSERT INTO "Track" VALUES
 (1, 'Harbour Lights', 1, 1, 'Tom Reed', 200000, 0.99), (2, 'Undertow', 1, 1, 'Tom Reed', 340000, 0.99),
 (3, 'Origami', 2, 1, NULL, 180000, 1.99), (4, 'Brine', 3, 2, 'Ida Lund', 420000, 1.29), (5, 'Low Tide', 3, 2, 'Ida Lund', 260000, 0.99),
 (6, 'Gangway', 1, 1, NULL, 100000, 0.99);
CREATE TABLE "Playlist" ("PlaylistId" INTEGER PRIMARY KEY, "Name" TEXT);
INSERT INTO "Playlist" VALUES (1, 'Commute'), (2, 'Supper');
CREATE TABLE "PlaylistTrack" ("PlaylistId" INTEGER REFERENCES "Playlist", "TrackId" INTEGER REFERENCES "Track", PRIMARY KEY ("PlaylistId", "TrackId"));
INSERT INTO "PlaylistTrack" VALUES (1, 1), (1, 3), (1, 4), (2, 5);
