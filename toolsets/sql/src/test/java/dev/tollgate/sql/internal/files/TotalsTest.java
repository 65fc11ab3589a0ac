package dev.tollgate.sql.internal.files;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Random;
import java.util.StringJoiner;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TotalsTest {
    @TempDir
    Path folder;

    @Test
    void subtotalsAreFoundWithoutAWordForThem() throws IOException {
        Random random = new Random(1);
        for (int round = 0; round < 200; round++) {
            boolean above = random.nextBoolean();
            String label = random.nextBoolean() ? "" : "yhteensä";
            StringBuilder csv = new StringBuilder("area,shop,year,units\n");
            StringJoiner lines = new StringJoiner(", ", "Lines ", " look like totals");
            for (int group = 2 + random.nextInt(4), line = 2; group > 0; group--) {
                int size = 3 + random.nextInt(5);
                int[] units = random.ints(size, 100, 90_000).toArray();
                StringBuilder rows = new StringBuilder();
                int sum = 0;
                for (int unit : units) {
                    rows.append("g" + group + ",s,2024," + unit + "\n");
                    sum += unit;
                }
                csv.append(rows.insert(above ? 0 : rows.length(), "g" + group + "," + label + ",2024," + sum + "\n"));
                lines.add(String.valueOf(above ? line : line + size));
                line += size + 1;
            }
            assertThat(warnings(csv)).as("%s", csv).contains(lines.toString());
        }
    }

    @Test
    void smallNumbersRarelyAddUpByChance() throws IOException {
        Random random = new Random(2);
        int alarms = 0;
        for (int round = 0; round < 500; round++) {
            int columns = 1 + random.nextInt(5);
            int bound = 2 + random.nextInt(20);
            StringBuilder csv = new StringBuilder("id,note" + ",n".repeat(columns) + "\n");
            for (int row = 1, rows = 3 + random.nextInt(60); row <= rows; row++) {
                csv.append(row).append(random.nextInt(4) == 0 ? "," : ",x");
                random.ints(columns, 0, bound).forEach(value -> csv.append(',').append(value));
                csv.append('\n');
            }
            alarms += warnings(csv).contains("total") ? 1 : 0;
        }
        assertThat(alarms).isLessThan(5);
    }

    private String warnings(CharSequence csv) throws IOException {
        Path file = Files.writeString(folder.resolve("in.csv"), csv);
        TableRules rules = new TableRules(FileOptions.NONE, name -> false, name -> false, false);
        return CleanTable.write(new CsvFile(file, rules), rules, folder.resolve("out"))
                .warnings()
                .toString();
    }
}
