package example.plain;

import dev.tollgate.Description;
import dev.tollgate.ToolException;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.NullMarked;

/** Not thread-safe, and need not be: its calls run one at a time. */
@NullMarked
public class Warehouse {
    private final Map<String, Integer> stock = new TreeMap<>(Map.of("tea", 120, "coffee", 40));

    @Description("Gives the number in stock of each item.")
    public Map<String, Integer> stock() {
        return stock;
    }

    @Description("Ships an item, and gives the number left.")
    public int ship(String item, int count) {
        int available = stock.getOrDefault(item, 0);
        if (count > available) {
            throw ToolException.invalidArguments("Only " + available + " of " + item + " are in stock.");
        }
        return stock.merge(item, -count, Integer::sum);
    }
}
