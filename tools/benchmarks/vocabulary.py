"""The real words of the made-up library, commonest first, and the syllables of all the others."""

SYLLABLES = [
    onset + vowel + coda
    for onset in ("b", "br", "c", "ch", "d", "f", "g", "h", "k", "l", "m", "n", "p", "r", "s", "st", "t", "v")
    for vowel in "aeiou"
    for coda in ("", "", "l", "n", "r", "s")
]
WORDS = """history, new, life, study, world, american, art, guide, introduction, war, social, development,
    story, theory, law, education, poems, modern, works, century, science, politics, women, music, letters,
    culture, love, essays, time, society, church, analysis, early, english, great, economic, man, children,
    house, policy, practice, language, city, nature, design, power, water, death, health, land, night,
    river, family, revolution, garden, empire, journey, sea, mind, light, winter, stone, island, birds,
    memory"""
SURNAMES = """Smith, Johnson, Williams, Brown, Jones, Miller, Davis, Wilson, Taylor, Anderson, Martin,
    Thomas, Moore, White, Wang, Lee, Müller, García, Clark, Lewis, Walker, Hall, Young, King, Wright, Scott,
    Green"""
GIVEN_NAMES = """John, William, David, Robert, James, Mary, Michael, Richard, Thomas, Charles, Peter, Paul,
    George, Elizabeth, Jean, Anne, Susan, Margaret, Henry, Hans, José, Maria, Sarah, Helen, Wei"""
TOPICS = """Women, Education, Art, Music, World War, Literature, Law, Science, Architecture, Philosophy,
    Economic policy, Christianity, Agriculture, Painting, Medicine, Civil war, Mathematics, Railroads,
    Children, Psychology, Human rights, Theater, Slavery, Physics, Photography, Birds, Cooking, Climate
    change, Computers, Chemistry, Public health, Evolution, Astronomy, Gardening, Geology, Machine learning,
    Chess, Bees"""
REGIONS = """United States, Great Britain, France, Germany, China, Italy, India, Japan, Russia, England,
    Spain, Canada, Mexico, Brazil, Egypt, Scotland, Ireland, Australia, Greece, Poland"""
ASPECTS = """History, Congresses, Biography, Fiction, History and criticism, Politics and government, Social
    aspects, Periodicals, Study and teaching, Exhibitions, Bibliography, Dictionaries, Case studies"""
PUBLISHERS = """Oxford University Press, Springer, Cambridge University Press, Routledge, Macmillan, Wiley,
    Penguin, Harper, Gallimard, Random House, Elsevier, Suhrkamp, Faber, Norton, Einaudi"""
CITIES = "New York, London, Paris, Berlin, Oxford, Boston, Chicago, Madrid, Tokyo, Rome, Moscow, Edinburgh"
LANGUAGES = """English, German, French, Spanish, Russian, Chinese, Italian, Japanese, Portuguese, Arabic,
    Latin, Dutch, Polish, Hebrew, Swedish, Korean, Czech, Turkish, Danish, Hindi, Hungarian, Finnish,
    Welsh"""
GENRES = "Fiction, Biography, Poetry, Drama, Essays, Short stories, Letters, Speeches, Humor"
