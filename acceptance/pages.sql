CREATE TABLE page (word, title, url, content);
INSERT INTO page VALUES
  ('thé & c++', 'Thé &amp; &lt;lait&gt;', 'https://fr.example/a?b=1&c=2', 'Du thé, 茶.'),
  ('tea', 'Green tea', 'https://www.tea.example/green', 'Steep it briefly.'),
  ('tea', 'Buy tea', 'https://shop.tea.example/', 'By the kilo.'),
  ('tea', 'No tea', 'https://notea.example/', 'Coffee only.');

-- Found only if searx passes the word on, instead of taking it as a command.
INSERT INTO page SELECT value, value, 'https://signs.example/' || key, 'A sign.' FROM json_each('["!p", "?p", ":de", "<3", "!!w"]');
