namespace McDsl.Execution;

internal static class SliceFlags
{
    public static bool Has(this FieldUse uses, FieldUse use) => (uses & use) == use;

    public static bool Has(this Effects effects, Effects effect) => (effects & effect) == effect;

    public static bool Has(this Habits habits, Habits habit) => (habits & habit) == habit;
}
