-- [postgres]
CREATE FUNCTION give() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN NEW.tenant := ''bolt''; RETURN NEW; END'
CREATE TRIGGER give BEFORE INSERT ON sale FOR EACH ROW EXECUTE FUNCTION give()

-- [mariadb and mysql]
CREATE TRIGGER give BEFORE INSERT ON sale FOR EACH ROW SET NEW.tenant = 'bolt'

-- [sqlite]
CREATE TRIGGER give AFTER INSERT ON sale BEGIN UPDATE sale SET tenant = 'bolt' WHERE id = NEW.id; END
